import { twoPhase } from '@meniscus/two-phase';
import type { Corrections, TwoPhaseFlow, TwoPhaseProblem, TwoPhaseState } from '@meniscus/two-phase';
import type { DropModel } from '../model.js';
import type { DropScheme, InterfaceProfile, SchemeRow, SchemeState } from '../scheme.js';
import { commonColumns, crossings } from './columns.js';
import { mirroredFields, mirroredProfile } from './mirror.js';
import { dropProblem, isHalved } from './problem.js';
import { setupReadings } from './setup.js';

type Readings = Pick<DropScheme, 'outputs' | 'advance' | 'measure' | 'interface' | 'fields'>;

/** The readings of one cap on a wall. */
function capReadings(model: DropModel, flow: TwoPhaseFlow): Readings {
  const { center } = model.drop;
  const halved = isHalved(model);
  const mirrored = halved && model.geometry === 'planar';
  return {
    outputs: flow.outputs,
    advance: (limit) => flow.advance(limit),
    measure(): SchemeRow {
      const measures = flow.measure();
      const [right, other] = measures.ends;
      return {
        left: halved ? 2 * center - right.x : other.x,
        right: right.x,
        height: measures.yRange[1],
        axisHeight: halved ? other.y : Math.max(0, ...crossings(flow.profiles()[0], (right.x + other.x) / 2)),
        angleLeft: (halved ? right : other).angle,
        angleRight: right.angle,
        ...commonColumns(measures, mirrored ? 2 : 1),
      };
    },
    interface(): InterfaceProfile {
      const [{ x, y, surface, bulk, tension, outputs }] = flow.profiles();
      // The ends lie on their sides to round-off, and are reported exactly there.
      y[0] = 0;
      if (halved) x[x.length - 1] = center;
      else y[y.length - 1] = 0;
      const profile = {
        x: x.reverse(),
        y: y.reverse(),
        surface: surface.reverse(),
        bulk: bulk.reverse(),
        tension: tension.map((value) => value * model.flow.We).reverse(),
        ...(outputs && {
          outputs: Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.reverse()])),
        }),
      };
      return mirrored ? mirroredProfile(profile, center) : profile;
    },
    fields: () => (mirrored ? mirroredFields(flow.fields(), center) : flow.fields()),
  };
}

/** What a flow of a case's problem reports. */
export function readingsOf(model: DropModel, problem: TwoPhaseProblem, flow: TwoPhaseFlow): Readings {
  return model.setup ? setupReadings(model, problem, flow) : capReadings(model, flow);
}

/** Scheme `adaptive`: the drop as a problem of the two-phase package. */
export function createAdaptiveScheme(model: DropModel, state?: SchemeState): DropScheme {
  const problem = dropProblem(model);
  const flow = twoPhase(problem, state as TwoPhaseState | undefined);
  return {
    ...readingsOf(model, problem, flow),
    get time(): number {
      return flow.time;
    },
    get cells(): number {
      return flow.counts.cells;
    },
    get unknowns(): number {
      return flow.counts.unknowns;
    },
    get corrections(): Corrections {
      return flow.corrections;
    },
    get events(): DropScheme['events'] {
      return model.setup && flow.events;
    },
    save: () => flow.save(),
  };
}
