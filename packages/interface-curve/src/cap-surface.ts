import { findRoot, InputError, NumericalError } from '@meniscus/core';
import { CapGrid, type CapCounts, type CapShape, type Patch, type Point } from '@meniscus/mesh';

const MOST_ITERATIONS = 40;
/** The top is refined by so many rounds of a compass search. */
const TOP_ROUNDS = 40;

/** The cell that holds a place, in cells along an axis; and the weights of its three nodes there, and their slopes. */
function weightsAt(place: number, cells: number): { first: number; values: number[]; slopes: number[] } {
  const cell = Math.max(0, Math.min(cells - 1, Math.floor(place)));
  const s = place - cell;
  return {
    first: 2 * cell,
    values: [(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)],
    slopes: [4 * s - 3, 4 - 8 * s, 4 * s - 1],
  };
}

/** A place on a {@link CapSurface}: one of its grid's patches, and the coordinates there in cells. */
export type CapPlace = readonly [patch: Patch, first: number, second: number];

/**
 * A surface of quadratic quadrilaterals that stands on the plane z = 0, as `capMesh` arranges it. It measures the surface
 * between its nodes, and is the shape from which a new mesh is made. It reads the coordinates as they are at each call.
 * @example
 * ```ts
 * import { CapSurface } from 'meniscus/interface-curve';
 * import { capMesh, ellipticCap } from 'meniscus/mesh';
 *
 * const { mesh, counts } = capMesh(ellipticCap([2, 1, 1], 1), { size: 0.2, layers: 0 });
 * const surface = new CapSurface(counts, mesh.coordinates);
 * console.log(surface.rimExtreme([0, 1]).angle); // about 1
 * const finer = capMesh(surface, { size: 0.1, layers: 0 });
 * ```
 */
export class CapSurface implements CapShape {
  /** The arrangement of its nodes. */
  readonly grid: CapGrid;
  readonly #coordinates: Float64Array;

  /** `coordinates` starts with those of the surface's nodes. */
  constructor(counts: CapCounts, coordinates: Float64Array) {
    this.grid = new CapGrid(counts);
    if (!(coordinates.length >= 3 * this.grid.nodeCount))
      throw new InputError(`This surface needs the coordinates of ${this.grid.nodeCount} nodes.`, {
        key: 'coordinates',
      });
    this.#coordinates = coordinates;
  }

  /** The x and y of the middle of its core. */
  get centre(): Point {
    const { columns, mirror } = this.grid.counts;
    const at = 3 * this.grid.coreNode(columns, 0);
    return [this.#coordinates[at], mirror ? 0 : this.#coordinates[at + 1]];
  }

  /** Interpolates values that are given at the nodes, `components` at each; or takes their slope along an axis of the patch. */
  read(
    [patch, first, second]: CapPlace,
    values: Float64Array = this.#coordinates,
    components = 3,
    along?: 0 | 1,
  ): number[] {
    const [a, b] = [weightsAt(first, patch.cells[0]), weightsAt(second, patch.cells[1])];
    const [across, up] = [along === 0 ? a.slopes : a.values, along === 1 ? b.slopes : b.values];
    const result = new Array<number>(components).fill(0);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const at = components * patch.node(a.first + i, b.first + j);
        for (let part = 0; part < components; part++) result[part] += across[i] * up[j] * values[at + part];
      }
    }
    return result;
  }

  #tangents(place: CapPlace): number[][] {
    return ([0, 1] as const).map((along) => this.read(place, this.#coordinates, 3, along));
  }

  /** The unit normal, which points out of the cap. */
  normal(place: CapPlace): number[] {
    const [[ax, ay, az], [bx, by, bz]] = this.#tangents(place);
    const normal = [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
    return normal.map((part) => part / Math.hypot(...normal));
  }

  /** The place in the core above a point. */
  #above(x: number, y: number): CapPlace {
    const [, core] = this.grid.patches;
    let [first, second] = [core.cells[0] / 2, this.grid.counts.mirror ? 0 : core.cells[1] / 2];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const [ownX, ownY] = this.read([core, first, second]);
      const [[ax, ay], [bx, by]] = this.#tangents([core, first, second]);
      const [dx, dy, area] = [x - ownX, y - ownY, ax * by - ay * bx];
      const steps = [(dx * by - dy * bx) / area, (ax * dy - ay * dx) / area];
      const length = Math.hypot(...steps);
      first += steps[0] / Math.max(1, length);
      second += steps[1] / Math.max(1, length);
      if (length < 1e-8) break;
    }
    return [core, first, second];
  }

  /** The places along the meridian at an azimuth from a centre under the core, for a parameter from 0 at the rim to 1. */
  section(azimuth: number, centre: Point = this.centre): (share: number) => CapPlace {
    const { patches, counts, sectors } = this.grid;
    const [rings] = patches;
    const isImage = counts.mirror && Math.sin(azimuth) < 0;
    const [dx, dy] = [Math.cos(azimuth), (isImage ? -1 : 1) * Math.sin(azimuth)];
    let sector = 0;
    const onRing = (ring: number): CapPlace => {
      if (counts.mirror && dy < 1e-12) return [rings, dx > 0 ? 0 : sectors, ring];
      const side = (around: number): number => {
        const [x, y] = this.read([rings, around, ring]);
        return dx * (y - centre[1]) - dy * (x - centre[0]);
      };
      for (let tries = 0; tries < sectors; tries++, sector = (sector + 1) % sectors)
        if (side(sector) <= 0 && side(sector + 1) > 0) return [rings, findRoot(side, sector, sector + 1, 1e-14), ring];
      throw new NumericalError('The cap does not surround its centre.');
    };
    const [edgeX, edgeY] = this.read(onRing(counts.rings));
    return (share) => {
      const ring = share * (counts.rings + 1);
      if (ring <= counts.rings) return onRing(ring);
      const inward = ring - counts.rings;
      return this.#above(edgeX + inward * (centre[0] - edgeX), edgeY + inward * (centre[1] - edgeY));
    };
  }

  /** The same as points. */
  meridian(azimuth: number, centre: Point = this.centre): (share: number) => Point {
    const section = this.section(azimuth, centre);
    const isImage = this.grid.counts.mirror && Math.sin(azimuth) < 0;
    return (share) => this.read(section(share)).map((part, axis) => (isImage && axis === 1 ? -part : part));
  }

  /** The point of the rim that lies furthest in a direction along the plane, and the angle in radians at which the surface stands there. */
  rimExtreme([x, y]: Point): { point: Point; angle: number } {
    const { patches, sectors, counts } = this.grid;
    const isImage = counts.mirror && y < 0;
    const reach = (around: number): number => {
      const point = this.read([patches[0], around, 0]);
      return x * point[0] + (isImage ? -y : y) * point[1];
    };
    const peaks = Array.from({ length: sectors }, (_, sector) => {
      const [start, middle, end] = [0, 0.5, 1].map((share) => reach(sector + share));
      const bend = start - 2 * middle + end;
      return sector + (bend < 0 ? Math.max(0, Math.min(1, 0.5 + (start - end) / (4 * bend))) : Number(end > start));
    });
    const around = peaks.reduce((a, b) => (reach(b) > reach(a) ? b : a));
    const [ownX, ownY] = this.read([patches[0], around, 0]);
    return { point: [ownX, isImage ? -ownY : ownY], angle: this.rimAngle(around) };
  }

  /** The angle in radians between the plane and the surface, inside the cap, at a place along the rim in cells. It may leave 0 to π. */
  rimAngle(around: number): number {
    const [[ax, ay], [bx, by, bz]] = this.#tangents([this.grid.patches[0], around, 0]);
    const angle = Math.atan2(bz, (ax * by - ay * bx) / Math.hypot(ax, ay));
    return angle < -Math.PI / 2 ? angle + 2 * Math.PI : angle;
  }

  /** Its greatest height. */
  height(): number {
    const tops = this.grid.patches.map((patch) => {
      const [across, along] = patch.cells;
      const heightAt = ([first, second]: readonly number[]): number =>
        this.read([patch, Math.max(0, Math.min(across, first)), Math.max(0, Math.min(along, second))])[2];
      const highest = (places: number[][]): number[] => places.reduce((a, b) => (heightAt(b) > heightAt(a) ? b : a));
      let best = highest(
        Array.from({ length: (across + 1) * (along + 1) }, (_, k) => [k % (across + 1), Math.floor(k / (across + 1))]),
      );
      for (let round = 0, step = 0.5; round < TOP_ROUNDS; round++, step *= 0.75) {
        const [first, second] = best;
        best = highest([
          best,
          [first - step, second],
          [first + step, second],
          [first, second - step],
          [first, second + step],
        ]);
      }
      return heightAt(best);
    });
    return Math.max(...tops);
  }

  /** Its height above a point of the plane; 0 beside it. */
  heightAbove([x, y]: Point): number {
    const { centre } = this;
    const curve = this.meridian(Math.atan2(y - centre[1], x - centre[0]));
    const excess = (share: number): number => {
      const point = curve(share);
      return Math.hypot(x - centre[0], y - centre[1]) - Math.hypot(point[0] - centre[0], point[1] - centre[1]);
    };
    const steps = this.grid.counts.rings + 1;
    let step = steps - 1;
    while (step > 0 && excess(step / steps) > 0) step--;
    return curve(findRoot(excess, step / steps, (step + 1) / steps, 1e-12))[2];
  }
}
