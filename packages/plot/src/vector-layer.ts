import { InputError } from '@meniscus/core';
import type { MeshValues, VectorStyle } from './api.js';
import { applied, type Stage } from './camera.js';
import type { Drawing } from './drawing.js';
import { placeOf } from './mesh-layer.js';
import { path, quantised, stroke, subpixelGroup } from './path.js';
import { facetsOnGrid, Sheet } from './sheet.js';
import { INK } from './svg.js';
import { checkedValues, facetsWithValues, scalarOf, type Values } from './values.js';

function pair(across: number, down: number): string {
  const second = quantised(down);
  return `${quantised(across)}${second < 0 ? '' : ' '}${second}`;
}

/** Path data of an arrow from a point, in pixels. */
export function arrow(x: number, y: number, dx: number, dy: number): string {
  const head = Math.min(0.4, 5 / Math.sqrt(dx * dx + dy * dy));
  const ax = head * (dx + 0.45 * dy);
  const ay = head * (dy - 0.45 * dx);
  const barb = pair(head * (0.45 * dy - dx), -head * (dy + 0.45 * dx));
  return `M${pair(x, y)}l${pair(dx, dy)}m${pair(-ax, -ay)}l${pair(ax, ay)} ${barb}`;
}

/** For each arrow: its position in pixels, and its value across, down and toward the viewer. */
function samples(values: Values, sheet: Sheet, { projection, box }: Stage, spacing: number): number[][] {
  const pixelsPerUnit = Math.hypot(...projection[0].slice(0, 3));
  const rows = projection.slice(0, Math.max(2, values.components)).map((row) => row.map((x) => x / pixelsPerUnit));
  const parts = rows.map((row) => applied(row, values.data, values.components, false));
  const onPoints = [sheet.x, sheet.y, ...(values.onCells ? [] : parts.map((part) => sheet.sample(part)))];
  const found = new Map<number, number[]>();
  const note = (index: number, facet: number, corners: readonly number[], weights: readonly number[]): void => {
    const sample: number[] = [];
    for (let k = 0; k < onPoints.length; k++) {
      sample[k] = 0;
      for (let i = 0; i < corners.length; i++) sample[k] += weights[i] * onPoints[k][corners[i]];
    }
    found.set(index, values.onCells ? [...sample, ...parts.map((part) => part[sheet.facets.cells[facet]])] : sample);
  };
  let last = -1;
  for (const facet of ([] as number[]).concat(...sheet.tiers)) {
    if (sheet.facets.type !== 'line') {
      sheet.scan(facet, box, spacing, (index, corners, weights) => note(index, facet, corners, weights));
      continue;
    }
    for (let place = 0; place < sheet.lattice.pointCount; place++) {
      const point = sheet.point(facet, place);
      if (Math.hypot(sheet.x[point] - sheet.x[last], sheet.y[point] - sheet.y[last]) < 0.7 * spacing) continue;
      note(
        Math.round((2 * sheet.x[point]) / spacing) * 2 ** 16 + Math.round((2 * sheet.y[point]) / spacing),
        facet,
        [point],
        [1],
      );
      last = point;
    }
  }
  return [...found.values()];
}

/** Arrows on a regular grid, or along a curve.  */
export function vectorDrawing(source: MeshValues, style: VectorStyle): Drawing {
  const values = checkedValues(source);
  const { mesh, components } = values;
  const { spacing = 24, color = INK, label = '' } = style;
  if (components !== mesh.spaceDimension) {
    throw new InputError(`Vectors on this mesh need ${mesh.spaceDimension} components, not ${components}.`, {
      key: 'vectors',
    });
  }
  if (!(spacing >= 4)) throw new InputError(`spacing must be at least 4 pixels, not ${spacing}.`, { key: 'spacing' });
  let { longest } = style;
  if (longest !== undefined && !(longest >= 0 && longest < Infinity)) {
    throw new InputError(`longest must be a finite number that is not negative, not ${longest}.`, { key: 'longest' });
  }
  const facets = facetsWithValues(values, scalarOf(values));
  // In a region an arrow is centred on its point; on a curve or a solid it starts there.
  const back = facets.type !== 'line' && mesh.spaceDimension === 2 ? 0.5 : 0;
  const line = stroke(color, 0.9);
  return {
    ...placeOf(mesh, facets),
    margin: back > 0 ? 0.035 : 0.1,
    entries() {
      // Until the arrows are drawn, a long number keeps room for the real one.
      const value = Number((((longest ?? 1.11e-10) * 22) / spacing).toPrecision(2));
      const digits = value !== 0 && (value < 1e-3 || value >= 1e5) ? value.toExponential() : String(value);
      return [{ label: `${digits} ${label}`.trim(), sample: subpixelGroup(path(arrow(0, 0, 22, 0), line)) }];
    },
    draw(stage) {
      const shown = back > 0 ? facetsOnGrid(mesh, facets, stage, spacing) : facets;
      const found = samples(values, new Sheet(mesh, shown, stage, spacing), stage, spacing);
      // A second drawing may sample other points.
      longest =
        style.longest ??
        found.reduce((most, sample) => Math.max(most, Math.hypot(sample[2], sample[3], sample[4] ?? 0)), longest ?? 0);
      const scale = longest > 0 ? spacing / longest : 0;
      const arrows = found.map((sample) => {
        const dx = scale * sample[2];
        const dy = scale * sample[3];
        return dx * dx + dy * dy < 1 ? '' : arrow(sample[0] - back * dx, sample[1] - back * dy, dx, dy);
      });
      return path(arrows.join(''), line);
    },
  };
}
