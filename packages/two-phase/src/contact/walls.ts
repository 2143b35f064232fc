import { math } from '@meniscus/expression';
import { slippingWalls } from '../flow/boundaries.js';
import type { FlowFields } from '../flow/fields.js';
import { CELL_RULE } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import type { WallIntegrals } from '../run/coupled.js';
import type { ContactLine } from './line.js';
import { patternsOf, youngCosine } from './pattern.js';

/** −∫γ₀ cos θ_Y over the wetted parts of patterned walls. */
function patternEnergy(flow: FlowFields): number {
  const { setting, regions, mesh } = flow;
  return patternsOf(setting).reduce((energy, pattern, side) => {
    if (!pattern) return energy;
    // The edges have the fluid on their left, so they run as the side does.
    flow.side(side, regions[0].cells).vertices.forEach((node, k) => {
      energy += (k % 2 === 0 ? 1 : -1) * pattern.work(mesh.coordinates[2 * node], mesh.coordinates[2 * node + 1]);
    });
    return energy;
  }, 0);
}

export function wallIntegrals(flow: FlowFields, materials: Materials, contacts: readonly ContactLine[]): WallIntegrals {
  const { setting, regions, interfaces, cleanTension } = flow;
  const patterns = patternsOf(setting);
  return {
    energy: setting.problem.sides.flatMap((side, index) =>
      side.kind === 'wall' && !patterns[index]
        ? flow
            .side(index, regions[0].cells)
            .integral(math`-${cleanTension} * ${youngCosine(side, interfaces.position)}`, CELL_RULE)
        : [],
    ),
    moreEnergy: () => patternEnergy(flow),
    lossWall: slippingWalls(flow, materials).map(({ wall, friction, slip }) =>
      wall.integral(math`${friction} * ${slip}^2`, CELL_RULE),
    ),
    lossContactLine: contacts.map((contact) => contact.loss),
  };
}
