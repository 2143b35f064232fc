import type { InterfaceProfile } from 'meniscus/mcl-surfactant';
import { colorAt } from 'meniscus/plot';
import type { Solid } from './display.js';
import type { Frame } from './protocol.js';
import type { Camera, Raster } from './raster.js';

type Pen = CanvasRenderingContext2D;

export const INK = '#10304f';

/** The length of an arrow at full speed, in pixels. The legend's sample is as long. */
const ARROW = 30;

/**
 * Arrows that follow the flow from a lattice of points, with lengths in proportion to the speed. It gives the speed of
 * a full-length one: the greatest on the lattice, and at least `leastSpeed`.
 */
export function paintFlow(pen: Pen, { width, height, cover, u, v }: Raster, leastSpeed: number): number {
  const spacing = width < 500 ? 21 : 25;
  const pixelAt = (x: number, y: number): number =>
    x >= 0 && y >= 0 && x < width && y < height ? Math.floor(y) * width + Math.floor(x) : -1;
  const starts: [number, number][] = [];
  let fullSpeed = leastSpeed;
  for (let row = 0, y = height - 0.4 * spacing; y > 0; row++, y -= 0.87 * spacing) {
    for (let x = (width / 2 + (row % 2) * 0.5 * spacing) % spacing; x < width; x += spacing) {
      const pixel = pixelAt(x, y);
      if (!cover[pixel]) continue;
      starts.push([x, y]);
      fullSpeed = Math.max(fullSpeed, Math.hypot(u[pixel], v[pixel]));
    }
  }
  const parts = 5;
  const pace = ARROW / parts / fullSpeed;
  const paths = [new Path2D(), new Path2D()];
  for (const [startX, startY] of starts) {
    const line = [];
    let [x, y, heading] = [startX, startY, 0];
    for (let part = 0, pixel = pixelAt(x, y); part < parts && cover[pixel]; part++, pixel = pixelAt(x, y)) {
      heading = Math.atan2(v[pixel], u[pixel]);
      line.push((x += pace * u[pixel]), (y += pace * v[pixel]));
    }
    const length = Math.hypot(x - startX, y - startY);
    if (!(length > 1.5)) continue;
    const path = paths[cover[pixelAt(startX, startY)] - 1];
    path.moveTo(startX, startY);
    for (let k = 0; k < line.length; k += 2) path.lineTo(line[k], line[k + 1]);
    const head = Math.min(5, 0.5 * length);
    path.moveTo(x - head * Math.cos(heading - 0.5), y - head * Math.sin(heading - 0.5));
    path.lineTo(x, y);
    path.lineTo(x - head * Math.cos(heading + 0.5), y - head * Math.sin(heading + 0.5));
  }
  pen.lineWidth = 1.15;
  ['#0b2540d0', '#5a708880'].forEach((colour, phase) => {
    pen.strokeStyle = colour;
    pen.stroke(paths[phase]);
  });
  return fullSpeed;
}

export function paintMesh(pen: Pen, { cells, nodesPerCell, coordinates }: Frame, camera: Camera, side: number): void {
  const round = nodesPerCell === 3 ? [0, 1, 2, 0] : [0, 3, 1, 4, 2, 5, 0];
  pen.beginPath();
  for (let first = 0; first < cells.length; first += nodesPerCell) {
    round.forEach((k, index) => {
      const node = cells[first + k];
      const [x, y] = [
        camera.originX + side * camera.scale * coordinates[2 * node],
        camera.originY - camera.scale * coordinates[2 * node + 1],
      ];
      if (index === 0) pen.moveTo(x, y);
      else pen.lineTo(x, y);
    });
  }
  Object.assign(pen, { lineWidth: 0.6, strokeStyle: '#10304f50' }).stroke();
}

/** The interface as a smooth line through its nodes, coloured by Γ if that has a range. */
export function paintInterface(
  pen: Pen,
  profile: InterfaceProfile,
  camera: Camera,
  side: number,
  range?: readonly number[],
): void {
  const xs = profile.x.map((x) => camera.originX + side * camera.scale * x);
  const ys = profile.y.map((y) => camera.originY - camera.scale * y);
  const last = xs.length - 1;
  /** A third of the way along a segment, in the direction of the chord between a node's neighbours. */
  const handle = (node: number, length: number): [number, number] => {
    const [before, after] = [Math.max(0, node - 1), Math.min(last, node + 1)];
    const [dx, dy] = [xs[after] - xs[before], ys[after] - ys[before]];
    const share = length / 3 / (Math.hypot(dx, dy) || 1);
    return [xs[node] + share * dx, ys[node] + share * dy];
  };
  const colourAt = (node: number): string =>
    colorAt('heat', (profile.surface[node] - range![0]) / (range![1] - range![0]));
  pen.lineWidth = range ? 6 : 3;
  for (let node = 0; node < last; node++) {
    const length = Math.hypot(xs[node + 1] - xs[node], ys[node + 1] - ys[node]);
    if (range && length > 0.5) {
      const gradient = pen.createLinearGradient(xs[node], ys[node], xs[node + 1], ys[node + 1]);
      for (const end of [0, 1]) gradient.addColorStop(end, colourAt(node + end));
      pen.strokeStyle = gradient;
    } else pen.strokeStyle = range ? colourAt(node) : INK;
    pen.beginPath();
    pen.moveTo(xs[node], ys[node]);
    pen.bezierCurveTo(...handle(node, length), ...handle(node + 1, -length), xs[node + 1], ys[node + 1]);
    pen.stroke();
  }
}

/** A needle, the discs of a bridge, or the walls of a custom set-up. */
export function paintSolids(pen: Pen, solids: readonly Solid[], camera: Camera, sides: readonly number[]): void {
  Object.assign(pen, { fillStyle: '#dde4ec', strokeStyle: '#46596e', lineWidth: 1.5 });
  for (const { x, y, isThin } of solids) {
    for (const side of sides) {
      pen.beginPath();
      x.forEach((value, k) =>
        pen.lineTo(camera.originX + side * camera.scale * value, camera.originY - camera.scale * y[k]),
      );
      if (!isThin) pen.closePath();
      if (!isThin) pen.fill();
      pen.stroke();
    }
  }
}

/** The wall as a ruler. `label` writes a length. */
export function paintWall(
  pen: Pen,
  { scale, originX, originY }: Camera,
  width: number,
  label: (x: number) => string,
): void {
  pen.fillStyle = '#dde4ec';
  pen.fillRect(0, originY, width, 100);
  Object.assign(pen, { fillStyle: '#46596e', font: '12px Helvetica, Arial, sans-serif', textAlign: 'center' });
  pen.fillRect(0, originY, width, 1.5);
  const least = 75 / scale;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= least)!;
  for (let tick = Math.ceil((24 - originX) / scale / step); originX + scale * step * tick < width - 24; tick++) {
    const x = originX + scale * step * tick;
    pen.fillRect(x - 0.5, originY, 1, 7);
    pen.fillText(label(tick * step), x, originY + 21);
  }
}
