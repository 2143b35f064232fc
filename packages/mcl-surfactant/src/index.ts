/**
 * A drop with surfactant on a wall: case files, two schemes, equilibria and reports.
 *
 * @example
 * ```ts
 * import { equilibrium, PRESETS, run } from 'meniscus/mcl-surfactant';
 *
 * const { rows } = run(PRESETS[0].text);
 * console.log(rows.at(-1)?.angleRight, equilibrium(PRESETS[0].text).angle);
 * ```
 * @packageDocumentation
 */
export type * from './analysis/api.js';
export { branch, modes, modulus, steady } from './analysis/analyses.js';
export { caseNumber, type CaseNumber } from './case/numbers.js';
export type * from './case/api.js';
export type * from './equilibrium/api.js';
export type * from './model.js';
export type * from './scheme.js';
export type * from './simulation/api.js';
export { caseJsonSchema } from './case/json-schema.js';
export { CASE_LIMITS } from './case/limits.js';
export { PRESETS } from './case/presets.js';
export { parseCase, readCase } from './case/resolve.js';
export type { AnyCase, Case } from './case/schema.js';
export { readCaseData } from './case/text.js';
export { equilibrium } from './equilibrium/equilibrium.js';
export { resume, run, simulate } from './simulation/simulate.js';
export { COLUMNS } from './simulation/units.js';
export { VERSION } from './version.js';
export * from './report/index.js';
export { dropProblem } from './adaptive/problem.js';
export { spatialProblem } from './spatial/problem.js';
