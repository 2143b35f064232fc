import { checkKeys, formatQuantity, InputError } from '@meniscus/core';
import { compileFunction } from '@meniscus/expression';
import type { DropModel } from '../model.js';
import type { CaseOptions, CaseSource, Groups, Plugin, ResolvedCase, Scales } from './api.js';
import { copyData, isData, setValue, valueAt, withUnits, type Data } from './data.js';
import { domainModel } from './domain.js';
import { flowModel } from './flow.js';
import { respelledPath, respellKeys } from './keys.js';
import { isLaw, liftLaws, resolveParts } from './laws.js';
import { refuse, shown, under } from './messages.js';
import { mixtureModel } from './mixture.js';
import { builtInParts, physicsKeyOf } from './physics.js';
import { capModel, scalesOf } from './scales.js';
import { checkPaperScheme, outputTimes, schemeSettings, timeModel } from './schedule.js';
import type { Case } from './schema.js';
import { withSetup } from './setup.js';
import { setupWarnings } from './setup-warnings.js';
import { checkGeometry, spatialModel } from './spatial.js';
import { setupKeyOf, withStandIns } from './stand-ins.js';
import { surfactantModel } from './surfactant.js';
import { parseText, readDocument } from './text.js';
import { validate } from './validate.js';
import { wallModel, withSolutionAngle } from './wall.js';
import { warningsOf } from './warnings.js';

const CASE_OPTIONS = ['set', 'plugins', 'physics'];
/** The options of a simulation, which pass through here, are checked there. */
const OPTION_RULES = { aliases: { overrides: 'set', isotherms: 'plugins' }, ignored: ['scheme'] };

/** The box while it is not yet known. */
const UNSIZED = { halfWidth: Infinity, height: Infinity };

function changesOf(set: NonNullable<CaseOptions['set']>): [string, unknown][] {
  if (!Array.isArray(set) && typeof set !== 'string') return Object.entries(set);
  return [set].flat().map((change: string) => {
    const [, key, text] = /^([^=]+)=([^]*)$/.exec(change) ?? [];
    if (!text?.trim()) throw new InputError(`A change must read path.to.key=value, not ${shown(change)}.`, { key });
    return [key.trim(), under(key.trim(), () => parseText(text, 'The value').data)];
  });
}

function groupsOf({ flow, wall, drop, surfactant, setup, spatial }: DropModel): Groups {
  const acceleration = spatial?.accelerationAt(0).map((part) => compileFunction(part, [])()) ?? flow.acceleration;
  const hasWall = !setup || setup.kind === 'sessile';
  const solution = surfactant?.drop ?? surfactant?.ambient;
  const groups = {
    Re: flow.Re,
    Ca: flow.Ca,
    We: flow.We,
    Oh: Math.sqrt(flow.Ca / (flow.Re * drop.radius)),
    Bo: flow.We * Math.abs(1 - flow.densityRatio) * Math.hypot(...acceleration) * drop.radius ** 2,
    ...(!flow.passive && {
      densityRatio: flow.densityRatio,
      viscosityRatio: flow.viscosityRatio,
      frictionRatio: hasWall ? wall.frictionRatio : undefined,
    }),
    ...(hasWall && { slipLength: wall.slipLength, lineFriction: wall.lineFriction }),
    E: surfactant?.E,
    PeSurface: surfactant?.PeSurface,
    ...(solution && { Bi: surfactant?.Bi, Da: surfactant?.Da, lambda: solution.lambda, PeBulk: solution.Pe }),
    PeAmbient: surfactant?.drop && surfactant.ambient?.Pe,
    wallCapacity: wall.adsorption?.capacity,
  };
  return Object.fromEntries(Object.entries(groups).filter(([, value]) => Number.isFinite(value))) as Groups;
}

/** @param held - Scales to use in place of the case's own. Such a case is one of a family, and gets no warnings. */
function resolve(data: Data, plugins: readonly Plugin[], ignoresCmc: boolean, held?: Scales): ResolvedCase {
  // Each part of the model fills its own defaults into `values`.
  const given = validate(data);
  checkGeometry(given);
  if (given.setup === 'free' && data.gravity === undefined) given.gravity = 0;
  const values = withStandIns(given);
  const setupKey = setupKeyOf(given);
  const scales = held ?? scalesOf(values);
  const drop = capModel(values.geometry, values.drop, scales.length, scales.speed);
  const flow = flowModel(values, scales);
  const surfactant = surfactantModel(values, scales, plugins, ignoresCmc || values.scheme?.name === 'paper');
  if (flow.passive && surfactant?.ambient) refuse('surfactant.solubleIn', 'names the ambient fluid, which is passive');
  const mixture = mixtureModel(values, scales);
  const builtIn = builtInParts(given, scales, flow);
  const wall = wallModel(values, scales, { drop, flow, surfactant }, plugins);
  const scheme = schemeSettings(values, scales.time);
  const outputs = outputTimes(values);
  const time = timeModel(outputs, scales.time, scheme);
  const parts = values.physics?.length ? { physics: resolveParts(values, plugins, scales) } : {};
  const contents = {
    geometry: values.geometry,
    ...(values.isSpatial && { spatial: spatialModel(values, scales, wall) }),
    drop,
    flow,
    wall,
    surfactant,
    ...(mixture && { mixture }),
    ...(builtIn.length > 0 && { parts: builtIn }),
    ...parts,
    time,
    scheme,
  };
  if (scheme.name === 'paper') checkPaperScheme(values, contents, setupKey, physicsKeyOf(given));
  const { solutionAngle } = values.wall;
  // The start shapes need the wall's adsorption, and the box needs those shapes.
  const plain = {
    ...contents,
    domain:
      setupKey && solutionAngle === undefined
        ? UNSIZED
        : domainModel(setupKey ? { ...values, domain: { ...values.domain } } : values, scales.length, contents),
  };
  const wetted = solutionAngle === undefined ? plain : withSolutionAngle(plain, solutionAngle);
  const arranged = setupKey && withSetup(given, values, scales, wetted, plugins);
  const model = arranged ? { ...arranged, domain: domainModel(values, scales.length, arranged) } : wetted;

  const { isSpatial, ...keys } = values;
  const filled = withUnits(
    {
      ...keys,
      ...(isSpatial && { geometry: '3d' }),
      drop: given.drop,
      wall: given.wall,
      ...(given.units === 'SI' && { fluids: given.fluids }),
    },
    data,
  ) as Data;
  for (const owner of ['surfactant', ...Object.keys(mixture?.species ?? {}).map((name) => `surfactants.${name}`)]) {
    const key = `${owner}.initial.ambient`;
    const ambient = valueAt(filled, key.split('.'));
    if (values.units === 'SI' && typeof ambient === 'number')
      setValue(filled, key, formatQuantity(ambient, 'concentration'));
  }
  const warnings = held
    ? []
    : [...warningsOf(values, model, scales, plugins), ...setupWarnings(given, values, scales, model)];
  return {
    units: values.units,
    case: filled as Case,
    plugins,
    model,
    scales,
    groups: groupsOf(model),
    outputs,
    warnings,
  };
}

function pluginsOf({ plugins = [] }: CaseOptions): Plugin[] {
  return Array.isArray(plugins) ? plugins : [plugins];
}

/**
 * Checks a case, fills in its defaults, and converts it to the dimensionless model. The object is left unchanged.
 * @throws InputError, whose `key` and message name the key at fault.
 * @example
 * ```ts
 * import { parseCase } from 'meniscus/mcl-surfactant';
 *
 * const { groups } = parseCase({
 *   units: 'SI',
 *   drop: { volume: '2 µL' },
 *   fluids: { drop: { density: 997, viscosity: '0.89 mPa s' }, ambient: 'passive' },
 *   cleanTension: '72 mN/m',
 *   wall: { youngAngle: 70, slipLength: '1 µm' },
 *   time: { end: '10 ms' },
 * });
 * console.log(groups.Re, groups.Bo);
 * ```
 */
export function parseCase(object: unknown, options: CaseOptions = {}): ResolvedCase {
  checkKeys('parseCase', options, CASE_OPTIONS, OPTION_RULES);
  return parseWithModel(object, options, false);
}

/** {@link parseCase}. With `ignoresCmc`, it gives the model of checkpoints in format 1, in which `cmc` only warns. */
export function parseWithModel(
  object: unknown,
  options: CaseOptions,
  ignoresCmc: boolean,
  more: Data = {},
  held?: Scales,
): ResolvedCase {
  const data = copyData(object, isLaw);
  if (!isData(data))
    throw new InputError(`A case must be an object with keys such as drop and wall, not ${shown(data)}.`);
  respellKeys(data, isLaw);
  for (const [given, value] of [...changesOf(options.set ?? []), ...Object.entries(more)]) {
    const key = respelledPath(given);
    const copy = copyData(value, isLaw, [key]);
    respellKeys(copy, isLaw, key.split('.'));
    setValue(data, key, copy);
  }
  if (options.physics?.length) data.physics = [data.physics ?? [], options.physics].flat();
  return resolve(data, [...liftLaws(data), ...pluginsOf(options)], ignoresCmc, held);
}

/**
 * Reads the text or bytes of a JSON or YAML case file, and checks it as {@link parseCase} does.
 * @throws InputError, which names the key or the line at fault.
 */
export function readCase(source: string | Uint8Array, options: CaseOptions = {}): ResolvedCase {
  const { data, lines } = readDocument(source);
  try {
    return parseCase(data, options);
  } catch (error) {
    // After a change, the line may no longer be where the value came from.
    if (!(error instanceof InputError) || !error.key || Object.keys(options.set ?? []).length > 0) throw error;
    const line = [...lines].find(([key]) => respelledPath(key) === error.key)?.[1];
    throw new InputError(error.message, { key: error.key, line });
  }
}

function isResolved(source: unknown): source is ResolvedCase {
  return isData(source) && 'model' in source && 'scales' in source;
}

/** A case in any of its forms, checked. */
export function resolveSource(source: CaseSource, options: CaseOptions): ResolvedCase {
  if (typeof source === 'string' || ArrayBuffer.isView(source)) return readCase(source, options);
  if (!isResolved(source)) return parseCase(source, options);
  checkKeys('parseCase', options, CASE_OPTIONS, OPTION_RULES);
  if (Object.keys(options.set ?? []).length === 0 && !options.physics?.length) return source;
  const { set, physics } = options;
  return parseCase(source.case, { set, physics, plugins: [...source.plugins, ...pluginsOf(options)] });
}

/** A case with further changes, by their paths; and in given scales, if the cases are to be compared on one mesh. */
export type Variants = (changes: Data, scales?: Scales) => ResolvedCase;

/** The variants of a case. Its defaults follow each change, unless the source has them filled in already. */
export function variantsOf(source: CaseSource, options: CaseOptions): Variants {
  checkKeys('parseCase', options, CASE_OPTIONS, OPTION_RULES);
  const isText = typeof source === 'string' || ArrayBuffer.isView(source);
  const data = isText ? readDocument(source).data : isResolved(source) ? source.case : source;
  const plugins = [...(isResolved(source) ? source.plugins : []), ...pluginsOf(options)];
  return (changes, scales) => parseWithModel(data, { ...options, plugins }, false, changes, scales);
}
