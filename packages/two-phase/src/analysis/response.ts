// The linear response of the tension to a volume that oscillates.
import { functionals } from '@meniscus/assembly';
import { InputError } from '@meniscus/core';
import { math, sum } from '@meniscus/expression';
import { factorLU, Triplets, analyse } from '@meniscus/sparse';
import { CELL_RULE, CURVE_RULE } from '../flow/flow.js';
import { isPressurePinned } from '../flow/navier-stokes.js';
import type { Modulus } from './api.js';
import type { Station } from './station.js';

/** A uniform source of liquid in the inner fluid. It has the liquid's own concentrations, and a closed outer fluid gives way to it. */
function swelling(station: Station): Float64Array {
  const { flow } = station.discretisation;
  const regions = flow.regions.slice(0, isPressurePinned(flow) ? 2 : 1);
  const volumes = functionals(Object.fromEntries(regions.map(({ cells }) => cells.integral(1, CELL_RULE)).entries()))();
  return station.load(
    regions.map(({ cells, pressure }, k) => [
      pressure,
      cells.integral(math`${(k === 0 ? -1 : 1) / volumes[k]} * ${pressure.test}`, CELL_RULE),
    ]),
  );
}

/** Solves (K + iωM) x = source, and takes the ratio of the changes of the mean tension and of ln A. */
export function modulusOf(station: Station, frequency: number): Modulus {
  if (!station.conserved().includes('volume'))
    throw new InputError(
      'A modulus needs a drop whose volume can be changed, and this liquid is open to a bath or evaporates.',
    );
  const { stiffness, mass } = station.pencil();
  const size = stiffness.rows;
  const { columnStarts, rowIndices } = stiffness.pattern;
  const entries = new Triplets(2 * size);
  for (let column = 0, at = 0; column < size; column++) {
    for (; at < columnStarts[column + 1]; at++) {
      const [row, real, imaginary] = [rowIndices[at], stiffness.values[at], frequency * mass.values[at]];
      if (real !== 0) entries.add(row, column, real).add(size + row, size + column, real);
      if (imaginary !== 0) entries.add(size + row, column, imaginary).add(row, size + column, -imaginary);
    }
  }
  const matrix = entries.toMatrix();
  const right = new Float64Array(2 * size);
  right.set(swelling(station));
  const solution = factorLU(matrix, analyse(matrix), { allowIllConditioned: true }).solve(right, right, {
    refine: true,
  });

  const { flow, materials, bound } = station.discretisation;
  const stress = sum([
    math`${flow.cleanTension} * ${materials.relativeTension}`,
    ...bound.map(({ dilatation = 0 }) => dilatation),
  ]);
  const measure = functionals({
    area: flow.interfaces.integral(1, CURVE_RULE),
    force: flow.interfaces.integral(stress, CURVE_RULE),
  });
  const read = (): number[] => {
    const { area, force } = measure();
    return [force / area, Math.log(area)];
  };
  const [[a, c], [b, d]] = [0, size].map((start) =>
    station.derivative(solution.subarray(start, start + size), station.weights(), read),
  );
  return { elastic: (a * c + b * d) / (c * c + d * d), viscous: (b * c - a * d) / (c * c + d * d) };
}
