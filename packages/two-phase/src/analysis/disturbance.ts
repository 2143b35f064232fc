// A mode as changes of the interfaces and the fields.
import type { Profile, Snapshot } from '../run/measures.js';
import type { Disturbance, Mode } from './api.js';
import type { Eigenpair } from './spectrum.js';
import type { Station } from './station.js';

type Arrays = Readonly<Record<string, Float64Array>>;

/** The derivative of some named arrays along a vector of free unknowns. */
function changesOf(station: Station, along: Float64Array, read: () => Arrays): Arrays {
  const flat = (): number[] => Object.values(read()).flatMap((values) => [...values]);
  const changes = station.derivative(along, station.weights(), flat);
  let end = 0;
  return Object.fromEntries(
    Object.entries(read()).map(([name, { length }]) => [name, changes.slice(end, (end += length))]),
  );
}

function disturbanceOf(station: Station, along: Float64Array): Disturbance {
  const { stage } = station.stepper;
  const withOutputs = <Own extends object>(own: Own, outputs: Arrays): Own =>
    Object.keys(outputs).length > 0 ? { ...own, outputs } : own;
  const profiles = stage.profiles().map((_, index): Profile => {
    const { x, y, surface, bulk, tension, ...outputs } = changesOf(station, along, () => {
      const { outputs: own, ...standard } = stage.profiles()[index];
      return { ...standard, ...own };
    });
    return withOutputs({ x, y, surface, bulk, tension }, outputs);
  });
  const { mesh, phase } = stage.snapshot();
  const { position, velocity, pressure, bulk, ...outputs } = changesOf(station, along, () => {
    const now = stage.snapshot();
    return {
      position: now.mesh.coordinates,
      velocity: now.velocity,
      pressure: now.pressure,
      bulk: now.bulk,
      ...now.outputs,
    };
  });
  return {
    profiles,
    displacement: position,
    fields: withOutputs<Snapshot>({ mesh, phase, velocity, pressure, bulk }, outputs),
  };
}

/** The mode of an eigenpair. Its largest weighted entry is made real, and equal to the weight of a unit length. */
export function modeOf(station: Station, { growth, frequency, parts: [real, imaginary] }: Eigenpair): Mode {
  return {
    growth,
    frequency,
    shape() {
      station.freeze();
      const sizes = station.weights().map((weight, k) => weight * Math.hypot(real[k], imaginary[k]));
      const at = sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0);
      const scale = 1 / (station.setting.length * sizes[at] * Math.hypot(real[at], imaginary[at]));
      const [cosine, sine] = [scale * real[at], scale * imaginary[at]];
      return {
        profiles: station.stepper.stage.profiles(),
        real: disturbanceOf(
          station,
          real.map((value, k) => cosine * value + sine * imaginary[k]),
        ),
        imaginary: disturbanceOf(
          station,
          real.map((value, k) => cosine * imaginary[k] - sine * value),
        ),
      };
    },
  };
}
