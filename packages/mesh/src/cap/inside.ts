import { plus, scaled, type CapBuilder } from './builder.js';
import { blended, coreNodes } from './grid.js';
import type { CapFrame } from './surface.js';
import { addWedge } from './wedge.js';

/** Adds the cells under the surface: the wedge, and columns under the core. */
export function addInside(builder: CapBuilder, frame: CapFrame): void {
  const { grid, layers } = frame;
  const { nodes } = builder;
  const [last, top] = [2 * grid.counts.rings, 2 * layers];
  const columns = new Map(addWedge(builder, frame, true, last).map(({ fibres }) => [fibres[last][top], fibres[last]]));
  for (const [column, row] of coreNodes(grid)) {
    const leader = grid.coreNode(column, row);
    const pointAt = (level: number): number[] =>
      blended(grid, column, row, (edge) => nodes[columns.get(edge)![level]].point);
    const bulge = plus(nodes[leader].point, -1, pointAt(top));
    const below = Array.from({ length: top }, (_, level) => {
      const direction = (edge: number): readonly number[] => nodes[columns.get(edge)![level]].moves[0]![1];
      if (level === 0) return builder.add({ point: pointAt(0), moves: [] });
      const move = blended(grid, column, row, direction);
      return builder.add({
        point: plus(pointAt(level), level / top, bulge),
        moves: [[leader, scaled(level / top / Math.hypot(...move), move)]],
      });
    });
    columns.set(leader, [...below, leader]);
  }
  const [, core] = grid.patches;
  const node = (a: number, b: number, level: number): number => columns.get(core.node(a, b))![level];
  builder.block('inner', [...core.cells, layers], node, [[], grid.counts.mirror ? ['mirror'] : [], ['wall']]);
}
