import { ChebyshevGrid, solveDense } from './collocation.js';
import { findRoot } from '@meniscus/core';

/** What holds the contact line: the mean cosine of the two contact angles, or the half width of the base. */
export type Hold = { readonly cosine: number } | { readonly radius: number };

/** The body force per volume over the tension, along the wall and away from it. */
export type Bond = readonly [number, number];

/** A drop's shape at rest. */
export interface Shape {
  /** The right contact angle, in radians. */
  readonly angle: number;
  /** The mean cosine of the two contact angles. */
  readonly cosine: number;
  readonly contactRadius: number;
  readonly height: number;
  /** The area of the interface. */
  readonly area: number;
  /** The right half of a symmetric shape, from the wall to the apex. A puddle has none. */
  readonly outline?: (share: number) => readonly [x: number, y: number];
}

const grids = new Map<number, ChebyshevGrid>();

/**
 * The Young-Laplace equation along the arc length s, by collocation. With φ the tangent's angle below the horizontal,
 *   x′ = cos φ,  y′ = −sin φ,  φ′ = P + Bond·(x, y) − sin φ / x,
 * where the last term is a round drop's. A round drop runs from its apex, and a planar one from its left contact point.
 * The unknowns are φ at the nodes, the length L, the pressure P, and the apex's height or the start's φ.
 * The last three equations end the curve on the wall, and give it its volume and its hold.
 */
export class YoungLaplace {
  private readonly grid: ChebyshevGrid;
  /** ds/dξ over L at each node: it crowds the nodes toward the contact points. */
  private readonly stretch: Float64Array;
  private readonly now: Record<'x' | 'y' | 'phi' | 'cos' | 'sin' | 'curvature', Float64Array>;
  private readonly change: Record<'x' | 'y' | 'phi', Float64Array>;
  private readonly work: Float64Array;
  private readonly jacobian: Float64Array;

  constructor(
    private readonly round: boolean,
    private readonly volume: number,
    private readonly hold: Hold,
    size: number,
  ) {
    if (!grids.has(size)) grids.set(size, new ChebyshevGrid(size));
    this.grid = grids.get(size)!;
    const array = (): Float64Array => new Float64Array(size + 1);
    this.stretch = array();
    this.now = { x: array(), y: array(), phi: array(), cos: array(), sin: array(), curvature: array() };
    this.change = { x: array(), y: array(), phi: array() };
    this.work = array();
    this.jacobian = new Float64Array((size + 3) ** 2);
  }

  /** Grades the nodes by s ~ tanh(crowding ξ). Returns each node's s, from 0 or −1 to 1. */
  grade(crowding: number): Float64Array {
    return this.grid.nodes.map((node, j) => {
      const xi = crowding * (this.round ? node : 2 * node - 1);
      this.stretch[j] = crowding / (Math.tanh(crowding) * Math.cosh(xi) ** 2);
      return Math.tanh(xi) / Math.tanh(crowding);
    });
  }

  /** The unknowns of a circular cap, on nodes graded by `crowding`. */
  cap(radius: number, angle: number, crowding: number): Float64Array {
    const phi = this.grade(crowding).map((s) => s * angle);
    const others = this.round
      ? [radius * angle, 2 / radius, 2 * radius * Math.sin(angle / 2) ** 2]
      : [2 * radius * angle, 1 / radius, -angle];
    return Float64Array.of(...phi, ...others);
  }

  /** Integrates the curve that the unknowns describe, and returns the residual. */
  private residual(u: Float64Array, [bx, by]: Bond): Float64Array {
    const { grid, round, stretch, work, hold } = this;
    const { x, y, phi, cos, sin, curvature } = this.now;
    const n = grid.size;
    const [L, P, start] = u.subarray(n);
    for (let j = 0; j < n; j++) [cos[j], sin[j]] = [Math.cos(u[j]), Math.sin(u[j])];
    for (let j = 0; j < n; j++) work[j] = L * stretch[j] * cos[j];
    grid.integrate(work, 0, x);
    for (let j = 0; j < n; j++) work[j] = -L * stretch[j] * sin[j];
    grid.integrate(work, round ? start : 0, y);
    let volume = 0;
    for (let j = 0; j < n; j++) {
      curvature[j] = P + bx * x[j] + by * y[j] - (round ? sin[j] / x[j] : 0);
      work[j] = L * stretch[j] * curvature[j];
      volume += grid.weight(j) * L * stretch[j] * cos[j] * y[j] * (round ? 2 * Math.PI * x[j] : 1);
    }
    grid.integrate(work, round ? 0 : start, phi);
    const result = u.map((value, j) => (j < n ? value - phi[j] : 0));
    // Along the wall, cos θ_left − cos θ_right carries the body force.
    const held =
      'radius' in hold
        ? x[n] - (round ? 1 : 2) * hold.radius
        : phi[n] - Math.acos(hold.cosine - (bx * this.volume) / 2);
    result.set([y[n], volume - this.volume, held], n);
    return result;
  }

  /** Fills column k of the Jacobian at the last residual's curve. */
  private differentiate(u: Float64Array, [bx, by]: Bond, k: number): void {
    const { grid, round, stretch, work, jacobian, change: d } = this;
    const { x, y, cos, sin, curvature } = this.now;
    const n = grid.size;
    const [L, dL, dP, dStart] = [u[n], Number(k === n), Number(k === n + 1), Number(k === n + 2)];
    for (let j = 0; j < n; j++) work[j] = stretch[j] * (dL * cos[j] - (j === k ? L * sin[j] : 0));
    grid.integrate(work, 0, d.x);
    let volume = 0;
    for (let j = 0; j < n; j++) volume += grid.weight(j) * work[j] * y[j] * (round ? 2 * Math.PI * x[j] : 1);
    for (let j = 0; j < n; j++) work[j] = -stretch[j] * (dL * sin[j] + (j === k ? L * cos[j] : 0));
    grid.integrate(work, round ? dStart : 0, d.y);
    for (let j = 0; j < n; j++) {
      const hoop = round ? ((j === k ? cos[j] : 0) - (sin[j] * d.x[j]) / x[j]) / x[j] : 0;
      work[j] = stretch[j] * (dL * curvature[j] + L * (dP + bx * d.x[j] + by * d.y[j] - hoop));
      const slice = round ? 2 * Math.PI * (d.x[j] * y[j] + x[j] * d.y[j]) : d.y[j];
      volume += grid.weight(j) * L * stretch[j] * cos[j] * slice;
    }
    grid.integrate(work, round ? 0 : dStart, d.phi);
    for (let j = 0; j < n; j++) jacobian[j * (n + 3) + k] = Number(j === k) - d.phi[j];
    const last = [d.y[n], volume, 'radius' in this.hold ? d.x[n] : d.phi[n]];
    last.forEach((value, row) => (jacobian[(n + row) * (n + 3) + k] = value));
  }

  /**
   * Newton's method, in place. Returns the sign of the Jacobian's determinant, which changes where a drop loses its
   * stability, or 0 if the guess was too far off.
   */
  solve(u: Float64Array, bond: Bond, tolerance: number): number {
    const n = this.grid.size;
    for (let iteration = 0, allowed = 0.5; iteration < 12; iteration++) {
      const step = this.residual(u, bond);
      for (let k = 0; k < n + 3; k++) this.differentiate(u, bond, k);
      const sign = solveDense(this.jacobian, step);
      const largest = (values: Float64Array): number => Math.max(...values.subarray(0, n).map(Math.abs));
      const size = Math.max(largest(step) / largest(u), Math.abs(step[n] / u[n]));
      if (!(size < allowed)) return 0;
      step.forEach((value, k) => (u[k] -= value));
      if (size < tolerance) return sign;
      allowed = 0.7 * size;
    }
    return 0;
  }

  /** The shape of a solution, or `undefined` if it cuts the wall. */
  shape(u: Float64Array, bond: Bond): Shape | undefined {
    this.residual(u, bond);
    const { grid, round, stretch } = this;
    const { x, y, phi } = this.now;
    const n = grid.size;
    const [angle, left] = [phi[n], round ? phi[n] : -u[n + 2]];
    if (!(Math.min(angle, left) > 0 && Math.max(angle, left) < Math.PI && x[n] > 0)) return undefined;
    const crest = (): number => findRoot((at) => grid.interpolate(u, at), 1e-6, 1 - 1e-6, 1e-9);
    const [xs, ys] = [x.slice(), y.slice()];
    const outline = (share: number): [number, number] => {
      const at = round ? 1 - share : 1 - share / 2;
      return [grid.interpolate(xs, at) - (round ? 0 : xs[n] / 2), grid.interpolate(ys, at)];
    };
    return {
      outline,
      angle,
      cosine: (Math.cos(angle) + Math.cos(left)) / 2,
      contactRadius: round ? x[n] : x[n] / 2,
      height: round ? u[n + 2] : grid.interpolate(y, crest()),
      area: round
        ? grid.nodes.reduce((sum, _, j) => sum + grid.weight(j) * u[n] * stretch[j] * 2 * Math.PI * x[j], 0)
        : u[n],
    };
  }
}
