/**
 * Isotherms and diffusivities from measurements of surface tension, with standard errors.
 * @example
 * ```ts
 * import { caseBlock, fitTable } from 'meniscus/fitting';
 *
 * const table = 'c (mM),tension (mN/m)\n0,72\n0.01,70.4\n0.03,67.8\n0.1,62.2\n0.3,54.6\n1,44.8\n';
 * console.log(caseBlock(fitTable(table, { model: 'langmuir', temperature: '25 °C' })));
 * ```
 * @packageDocumentation
 */
export { fitCostly, type CostlyFit, type CostlyModel } from './costly.js';
export { fitDiffusivity, type DynamicData } from './dynamic.js';
export { fitIsotherm, type EquilibriumData } from './equilibrium.js';
export type { Fit, FitOptions, FitParameter, FittedCase, ModelScore } from './fit.js';
export { caseBlock, describeFit, plotFit } from './present.js';
export { fitTable, type TableFitOptions } from './table.js';
export { wardTordai, type DiffusionProblem, type SurfaceShape } from './ward-tordai.js';
