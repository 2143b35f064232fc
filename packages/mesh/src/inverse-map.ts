import { referenceCell } from '@meniscus/quadrature';
import type { Mesh } from './mesh.js';
import { determinant, Shape } from './shape.js';

/** A point may miss a cell by this share of its size, besides the rounding of the coordinates. */
export const slack = 1e-10;
export const rounding = 8 * Number.EPSILON;

const MOST_ITERATIONS = 20;
/** A Newton step this short, in reference coordinates, leaves only rounding. */
const LEAST_STEP = 1e-8;
/** After one this short, a point that seems a whole cell away is outside. */
const STALLED = 1e-4;

/** Whether a Newton iterate is outside its cell by much more than its last step's length, or is running away. */
function isHopeless(iteration: number, depth: number, length: number): boolean {
  return (iteration > 0 && depth < -4 * length) || !(length < 1e6);
}

/** A cell, or one of its faces, edges or vertices: the reference points origin + Σ t_k directions[k]. */
interface Part {
  readonly origin: number[];
  readonly directions: number[][];
}

/** Finds the reference coordinates of a point in one cell at a time. */
export class InverseMap {
  /** The reference coordinates last found. */
  readonly reference: Float64Array;
  /** After a miss, the local facet beyond which the point seems to lie. */
  exit = 0;
  private readonly mesh: Mesh;
  private readonly shape: Shape;
  private readonly affine: boolean;
  /** The cells are triangles in the plane, straight or curved. */
  private readonly isPlaneTriangle: boolean;
  /** The cells are quadratic hexahedra. */
  private readonly isCurvedBrick: boolean;
  /** Each local facet as the function a + b·ξ, which is 0 on it and 1 at the far side of the cell. */
  private readonly planes: Float64Array;
  private readonly parts: Part[];
  private readonly jacobian = new Float64Array(9);
  private readonly matrix = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly residual = new Float64Array(3);
  private readonly step = new Float64Array(3);

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.shape = new Shape(mesh.cellType, mesh.order);
    this.affine = this.shape.simplex && mesh.order === 1;
    this.isPlaneTriangle = this.shape.simplex && mesh.dimension === 2 && mesh.spaceDimension === 2;
    this.isCurvedBrick = mesh.cellType === 'hexahedron' && mesh.order === 2;
    this.reference = new Float64Array(mesh.dimension);
    const { vertices, facets, edges, dimension } = referenceCell(mesh.cellType);
    this.planes = new Float64Array(4 * facets.length);
    facets.forEach((facet, k) => {
      const corner = vertices[facet[0]];
      const axis = corner.findIndex((x, along) => facet.every((vertex) => vertices[vertex][along] === x));
      if (axis < 0) this.planes.set([1, -1, -1, -1], 4 * k);
      else {
        this.planes[4 * k] = corner[axis];
        this.planes[4 * k + 1 + axis] = 1 - 2 * corner[axis];
      }
    });
    const all = [...vertices.keys()];
    const polygons = dimension === 3 ? facets : dimension === 2 && mesh.spaceDimension === 3 ? [all] : [];
    const spans = [
      ...polygons.map((ring) => [ring[0], ring[1], ring[ring.length - 1]]),
      ...edges,
      ...all.map((k) => [k]),
    ];
    this.parts = spans.map(([first, ...others]) => ({
      origin: vertices[first],
      directions: others.map((other) => vertices[other].map((x, axis) => x - vertices[first][axis])),
    }));
  }

  /** Whether the cell holds the point. A thorough search starts again from each node, as a bent cell may need. */
  contains(coordinates: Float64Array, cell: number, point: ArrayLike<number>, thorough = false): boolean {
    if (this.isPlaneTriangle && !thorough) {
      if (this.affine) return this.inPlaneTriangle(coordinates, cell, point);
      return this.inCurvedPlaneTriangle(coordinates, cell, point);
    }
    if (this.isCurvedBrick) return !thorough && this.inCurvedBrick(coordinates, cell, point);
    if (!thorough) return this.newton(coordinates, cell, point, this.shape.centre);
    return !this.affine && this.shape.nodes.some((start) => this.newton(coordinates, cell, point, start));
  }

  /** The distance to a cell from a point outside it. Leaves the closest point in `reference`. */
  distance(coordinates: Float64Array, cell: number, point: ArrayLike<number>): number {
    let least = Infinity;
    let closest: number[] = [];
    for (const part of this.parts) {
      const [distance, reference] = this.closestOnPart(coordinates, cell, point, part);
      if (distance < least && this.depth(reference) >= -rounding) [least, closest] = [distance, reference];
    }
    this.reference.set(closest);
    return least;
  }

  /** The least of the facets' functions, negative outside the cell. Sets `exit` to that facet. */
  private depth(reference: ArrayLike<number>): number {
    const { planes } = this;
    let least = Infinity;
    for (let at = 0; at < planes.length; at += 4) {
      let value = planes[at];
      for (let axis = 0; axis < reference.length; axis++) value += planes[at + 1 + axis] * reference[axis];
      if (value < least) {
        least = value;
        this.exit = at >> 2;
      }
    }
    return least;
  }

  /** Fills `residual` = point − x(reference) and `jacobian`, and returns the squared length of the residual. */
  private linearise(
    coordinates: Float64Array,
    cell: number,
    point: ArrayLike<number>,
    reference: ArrayLike<number>,
  ): number {
    const { shape, residual } = this;
    const { cells, nodesPerCell, spaceDimension: space } = this.mesh;
    const start = cell * nodesPerCell;
    shape.evaluate(reference);
    shape.jacobian(coordinates, space, cells, start, this.jacobian);
    let squared = 0;
    for (let axis = 0; axis < space; axis++) {
      const origin = coordinates[space * cells[start] + axis];
      let rest = point[axis] - origin;
      for (let k = 1; k < nodesPerCell; k++)
        rest -= shape.values[k] * (coordinates[space * cells[start + k] + axis] - origin);
      residual[axis] = rest;
      squared += rest * rest;
    }
    return squared;
  }

  /** Sets `inverse` to the pseudo-inverse of the first `columns` columns of `jacobian`, and `step` to its image of `residual`. */
  private solve(columns: number): void {
    const { jacobian: j, inverse, residual, step } = this;
    const space = this.mesh.spaceDimension;
    const square = columns === space;
    const m = square ? j : this.matrix;
    if (!square) {
      for (let entry = 0; entry < 6; entry++) {
        const [a, b] = [Math.floor(entry / 3), entry % 3];
        m[entry] = j[a] * j[b] + j[3 + a] * j[3 + b] + j[6 + a] * j[6 + b];
      }
    }
    const scale = 1 / determinant(m, columns, columns);
    if (columns === 1) inverse[0] = scale;
    else if (columns === 2) {
      inverse[0] = m[4] * scale;
      inverse[1] = -m[1] * scale;
      inverse[3] = -m[3] * scale;
      inverse[4] = m[0] * scale;
    } else if (columns === 3) {
      for (let a = 0; a < 3; a++) {
        for (let b = 0; b < 3; b++) {
          const [r, s, c, d] = [3 * ((b + 1) % 3), 3 * ((b + 2) % 3), (a + 1) % 3, (a + 2) % 3];
          inverse[3 * a + b] = (m[r + c] * m[s + d] - m[r + d] * m[s + c]) * scale;
        }
      }
    }
    for (let a = 0; a < columns; a++) {
      const first = inverse[3 * a];
      const second = columns > 1 ? inverse[3 * a + 1] : 0;
      step[a] = 0;
      for (let axis = 0; axis < space; axis++) {
        if (!square) inverse[3 * a + axis] = first * j[3 * axis] + second * j[3 * axis + 1];
        step[a] += inverse[3 * a + axis] * residual[axis];
      }
    }
  }

  /** What `newton` finds in a straight triangle of the plane, in closed form: moving meshes ask it of every node. */
  private inPlaneTriangle(x: Float64Array, cell: number, point: ArrayLike<number>): boolean {
    const { cells } = this.mesh;
    const a = 2 * cells[3 * cell];
    const b = 2 * cells[3 * cell + 1];
    const c = 2 * cells[3 * cell + 2];
    const ux = x[b] - x[a];
    const uy = x[b + 1] - x[a + 1];
    const vx = x[c] - x[a];
    const vy = x[c + 1] - x[a + 1];
    const px = point[0] - x[a];
    const py = point[1] - x[a + 1];
    const scale = 1 / (ux * vy - uy * vx);
    const s = (this.reference[0] = (px * vy - py * vx) * scale);
    const t = (this.reference[1] = (ux * py - uy * px) * scale);
    const spread =
      (Math.abs(uy) + Math.abs(vy)) * Math.abs(point[0]) + (Math.abs(ux) + Math.abs(vx)) * Math.abs(point[1]);
    const tolerance = slack + rounding * spread * Math.abs(scale);
    const rest = 1 - s - t;
    this.exit = t <= s && t <= rest ? 0 : rest <= s ? 1 : 2;
    return s >= -tolerance && t >= -tolerance && rest >= -tolerance && tolerance < 0.5;
  }

  /** `newton` from the centre of a quadratic triangle of the plane, written out for x = a + u s + v t + p s² + q s t + r t². */
  private inCurvedPlaneTriangle(x: Float64Array, cell: number, point: ArrayLike<number>): boolean {
    const { cells } = this.mesh;
    const a = 2 * cells[6 * cell];
    const b = 2 * cells[6 * cell + 1];
    const c = 2 * cells[6 * cell + 2];
    const ab = 2 * cells[6 * cell + 3];
    const bc = 2 * cells[6 * cell + 4];
    const ca = 2 * cells[6 * cell + 5];
    const ax = x[a];
    const ay = x[a + 1];
    const ux = 4 * (x[ab] - ax) - (x[b] - ax);
    const uy = 4 * (x[ab + 1] - ay) - (x[b + 1] - ay);
    const vx = 4 * (x[ca] - ax) - (x[c] - ax);
    const vy = 4 * (x[ca + 1] - ay) - (x[c + 1] - ay);
    const px = x[b] - ax - ux;
    const py = x[b + 1] - ay - uy;
    const rx = x[c] - ax - vx;
    const ry = x[c + 1] - ay - vy;
    const qx = 4 * (x[bc] - ax) - 2 * (ux + vx) - px - rx;
    const qy = 4 * (x[bc + 1] - ay) - 2 * (uy + vy) - py - ry;
    const pointX = point[0];
    const pointY = point[1];
    let s = 1 / 3;
    let t = 1 / 3;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const restX = pointX - ax - s * (ux + px * s + qx * t) - t * (vx + rx * t);
      const restY = pointY - ay - s * (uy + py * s + qy * t) - t * (vy + ry * t);
      const xs = ux + 2 * px * s + qx * t;
      const ys = uy + 2 * py * s + qy * t;
      const xt = vx + qx * s + 2 * rx * t;
      const yt = vy + qy * s + 2 * ry * t;
      const scale = 1 / (xs * yt - ys * xt);
      const stepS = (restX * yt - restY * xt) * scale;
      const stepT = (xs * restY - ys * restX) * scale;
      s += stepS;
      t += stepT;
      const length = Math.abs(stepS) + Math.abs(stepT);
      const spread =
        (Math.abs(ys) + Math.abs(yt)) * Math.abs(pointX) + (Math.abs(xs) + Math.abs(xt)) * Math.abs(pointY);
      const tolerance = slack + rounding * spread * Math.abs(scale);
      const depth = Math.min(s, t, 1 - s - t);
      if (iteration === 0 || length < LEAST_STEP) this.exit = depth === t ? 0 : depth === s ? 2 : 1;
      if (length < LEAST_STEP) {
        this.reference[0] = s;
        this.reference[1] = t;
        return depth >= -tolerance && tolerance < 0.5;
      }
      if (isHopeless(iteration, depth + tolerance, length)) break;
    }
    return false;
  }

  /**
   * Newton's method with iterates that stay in the cell. One that is far thinner than it is bent would otherwise send them
   * so far across itself that the map there says nothing.
   */
  private inCurvedBrick(coordinates: Float64Array, cell: number, point: ArrayLike<number>): boolean {
    const { reference, step, inverse } = this;
    reference.fill(0.5);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.linearise(coordinates, cell, point, reference);
      this.solve(3);
      let [moved, tolerance] = [0, slack];
      for (let a = 0; a < 3; a++) {
        const kept = Math.max(0, Math.min(1, reference[a] + step[a]));
        moved += Math.abs(kept - reference[a]);
        step[a] += reference[a];
        reference[a] = kept;
        for (let axis = 0; axis < 3; axis++) tolerance += rounding * Math.abs(inverse[3 * a + axis] * point[axis]);
      }
      const depth = this.depth(step);
      if (moved < LEAST_STEP) return depth >= -tolerance && tolerance < 0.5;
      if (moved < STALLED && depth < -1) break;
    }
    return false;
  }

  private newton(coordinates: Float64Array, cell: number, point: ArrayLike<number>, start: number[]): boolean {
    const { reference, step, inverse } = this;
    const { dimension, spaceDimension: space } = this.mesh;
    for (let a = 0; a < dimension; a++) reference[a] = start[a];
    let firstExit = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.linearise(coordinates, cell, point, reference);
      this.solve(dimension);
      let length = 0;
      let tolerance = slack;
      for (let a = 0; a < dimension; a++) {
        reference[a] += step[a];
        length += Math.abs(step[a]);
        for (let axis = 0; axis < space; axis++) tolerance += rounding * Math.abs(inverse[3 * a + axis] * point[axis]);
      }
      const depth = this.depth(reference);
      if (iteration === 0) firstExit = this.exit;
      if (this.affine || length < LEAST_STEP) {
        return (
          depth >= -tolerance && tolerance < 0.5 && (dimension === space || this.touches(coordinates, cell, point))
        );
      }
      if (isHopeless(iteration, depth + tolerance, length)) break;
    }
    this.exit = firstExit;
    return false;
  }

  /** Whether a point whose foot is at `reference` lies on a curve or surface itself. */
  private touches(coordinates: Float64Array, cell: number, point: ArrayLike<number>): boolean {
    const gap = Math.sqrt(this.linearise(coordinates, cell, point, this.reference));
    return gap <= slack * Math.hypot(...this.jacobian) + rounding * Math.hypot(...Array.from(point));
  }

  /** Gauss-Newton with a parabolic line search, on the part's whole plane or line. */
  private closestOnPart(
    coordinates: Float64Array,
    cell: number,
    point: ArrayLike<number>,
    part: Part,
  ): [number, number[]] {
    const { directions } = part;
    const { jacobian, step, residual } = this;
    const along = (from: number[], amounts: ArrayLike<number>, factor: number): number[] =>
      from.map((x, axis) => directions.reduce((sum, direction, k) => sum + factor * amounts[k] * direction[axis], x));
    let reference = along(part.origin, [1, 1], this.shape.simplex ? 1 / (directions.length + 1) : 0.5);
    let squared = this.linearise(coordinates, cell, point, reference);
    for (let iteration = 0; directions.length > 0 && iteration < 30; iteration++) {
      for (let row = 0; row < 9; row += 3) {
        jacobian.set(
          directions.map((direction) => direction.reduce((sum, x, k) => sum + x * jacobian[row + k], 0)),
          row,
        );
      }
      this.solve(directions.length);
      let fall = 0;
      directions.forEach((_, k) => residual.forEach((r, axis) => (fall += r * jacobian[3 * axis + k] * step[k])));
      const size = Math.abs(step[0]) + (directions.length > 1 ? Math.abs(step[1]) : 0);
      if (!(size > 1e-12)) break;
      let factor = Math.min(1, 0.5 / size);
      const trial = this.linearise(coordinates, cell, point, along(reference, step, factor));
      const bend = (trial - squared + 2 * fall * factor) / factor ** 2;
      if (size > 1e-6 && bend > 0) factor = Math.min(fall / bend, 0.5 / size);
      reference = along(reference, step, factor);
      squared = this.linearise(coordinates, cell, point, reference);
      if (size < 1e-6 || this.depth(reference) < -1) break;
    }
    return [Math.sqrt(squared), reference];
  }
}
