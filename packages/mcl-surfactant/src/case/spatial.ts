// What a case in three dimensions adds to its axisymmetric section.
import { nodesOf, toScalar, variable, type Scalar, type ScalarLike, type Variable } from '@meniscus/expression';
import type { DropModel, SpatialModel, WallModel } from '../model.js';
import type { Scales } from './api.js';
import { bodyForceOf } from './flow.js';
import { refuse } from './messages.js';
import type { GivenValues, Values } from './schema.js';
import { listedDrops, semiAxesOf } from './stand-ins.js';
import { youngCosineOf } from './wall.js';

/** The most by which a drop's semi-axes may differ. */
const GREATEST_RATIO = 5;
/** Below this Ohnesorge number, a start whose cosine is this far from rest sends waves that reach the top. */
const WAVES = { ohnesorge: 0.15, cosine: 0.25 };

/** Refuses the keys that only three dimensions take, or that they do not. */
export function checkGeometry(values: GivenValues): void {
  const listed = listedDrops(values).find(([, { aspect }]) => Array.isArray(aspect));
  if (!values.isSpatial) {
    if (listed) refuse(`${listed[0]}.aspect`, 'has three numbers, which needs geometry: 3d');
    return;
  }
  const { setup = 'sessile', topology, drops, dosing, drop, wall, scheme } = values;
  const physical = values.units === 'SI' ? values : undefined;
  const features: [unknown, string, string][] = [
    [setup !== 'sessile', 'setup', `a ${setup} set-up`],
    [topology === 'free', 'topology', 'changes of topology'],
    [drops, 'drops', 'several drops'],
    [drop?.gap, 'drop.gap', 'a drop above the wall'],
    [dosing, 'dosing', 'a pump'],
    [wall?.adsorption, 'wall.adsorption', 'adsorption on the wall'],
    [physical?.evaporation, 'evaporation', 'evaporation'],
    [physical?.heat, 'heat', 'heat'],
    [
      drop?.start === 'rest' && typeof wall?.youngAngle === 'string' && !wall.pinned,
      'drop.start',
      'a start at rest on a pattern',
    ],
  ];
  for (const [asked, key, feature] of features)
    if (asked)
      refuse(key, `asks for ${feature}, which geometry 3d does not have: use geometry: axisymmetric or planar`);
  if (scheme?.name === 'paper') refuse('geometry', 'is 3d, which scheme paper does not have: use scheme adaptive');
  const axes = drop ? semiAxesOf(drop) : [1];
  if (Math.max(...axes) > GREATEST_RATIO * Math.min(...axes) * (1 + 1e-12))
    refuse('drop.aspect', `may make one semi-axis at most ${GREATEST_RATIO} times another in geometry 3d`);
}

/** Whether an expression is seen, from its form alone, to keep its value when a variable changes sign. */
function isEven(expression: Scalar, flipped: Variable): boolean {
  /** 1 if even, -1 if odd, and NaN if neither is sure. */
  const parities = new Map<Scalar, number>();
  for (const node of nodesOf([expression])) {
    const { operation, operands } = node;
    const own = operands.map((operand) => parities.get(operand)!);
    const [first, second, third] = own;
    let parity = NaN;
    if (node === flipped) parity = -1;
    else if (own.every((each) => each === 1)) parity = 1;
    else if (operation === 'multiply' || operation === 'divide') parity = first * second;
    else if ((operation === 'add' || operation === 'subtract') && first === second) parity = first;
    else if (['negate', 'sin', 'tan', 'sinh', 'tanh', 'asin', 'atan'].includes(operation)) parity = first;
    else if (['abs', 'cos', 'cosh'].includes(operation)) parity = Math.abs(first);
    else if (operation === 'power' && Number.isInteger(operands[1].constant)) parity = first ** operands[1].constant!;
    else if (operation === 'select' && first === 1 && second === third) parity = second;
    parities.set(node, parity);
  }
  return parities.get(expression) === 1;
}

export function spatialModel(values: Values, scales: Scales, wall: WallModel): SpatialModel {
  const { youngAngle } = values.wall;
  const accelerationAt = bodyForceOf(values, scales);
  const youngCosineAt = (x: ScalarLike, y: ScalarLike): Scalar =>
    typeof youngAngle === 'string'
      ? youngCosineOf(youngAngle, values, scales.length, x, y)
      : toScalar(wall.youngCosine);
  const [alongX, alongY] = semiAxesOf(values.drop);
  const y = variable('y');
  const mirror =
    accelerationAt(variable('t'))[1].constant === 0 &&
    isEven(youngCosineAt(variable('x'), y), y) &&
    !values.physics?.length;
  return { elongation: Math.sqrt(alongX / alongY), mirror, accelerationAt, youngCosineAt };
}

/** Where a run in three dimensions is known to miss its tolerance. */
export function spatialWarnings({ spatial, drop, flow, wall }: DropModel): string[] {
  if (!spatial || Math.sqrt(flow.Ca / (flow.Re * drop.radius)) > WAVES.ohnesorge) return [];
  const isSudden = !wall.pinned && Math.abs(Math.cos(drop.angle) - wall.youngCosine) - wall.hysteresis > WAVES.cosine;
  if (!isSudden && drop.impactSpeed === 0) return [];
  return [
    'This start sends capillary waves to the top of the drop, which the meshes of geometry 3d do not resolve: while they last, ' +
      'the height can be off by 15 tolerances. For a round drop, use geometry: axisymmetric.',
  ];
}
