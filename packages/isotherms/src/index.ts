/**
 * Surfactant isotherms from their free energy: six built in, any other by one formula, and a checker of the laws that
 * they must obey.
 * @example
 * ```ts
 * import { math } from 'meniscus/expression';
 * import { defineIsotherm } from 'meniscus/isotherms';
 *
 * const virial = defineIsotherm({ energy: (c) => math`${c} * log(${c}) - ${c} + ${c}^2` });
 * console.log(virial.at.pressure(0.5)); // 0.75
 * ```
 * @packageDocumentation
 */
export {
  builtInIsotherm,
  freundlich,
  frumkin,
  henry,
  isothermModels,
  langmuir,
  vanDerWaals,
  volmer,
} from './built-in.js';
export type { IsothermChoice, IsothermModel } from './built-in.js';
export { checkIsotherm, defineIsotherm, isothermFromFormulas, type IsothermFormulas } from './define.js';
export type { IsothermDefinition } from './derive.js';
export { isIsotherm, type Isotherm, type IsothermValues } from './isotherm.js';
export { IsothermError, type CheckOptions, type IsothermLaw, type IsothermReport, type LawFailure } from './laws.js';
export { collapseTensionAtCmc, collapseTensionOfMixture, withCollapse, type Collapse } from './collapse.js';
export { mixedMonomers, monomersBesideMicelles } from './micelles.js';
export { checkMixture, defineMixture, langmuirMixture } from './mixture/define.js';
export type { Mixture, MixtureDefinition, MixtureValues } from './mixture/mixture.js';
