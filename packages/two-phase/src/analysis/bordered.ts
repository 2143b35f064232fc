import { SparseMatrix } from '@meniscus/sparse';

/** A further unknown and a further equation of a linear system. */
export interface Border {
  readonly column: Float64Array;
  readonly row: Float64Array;
}

/** The matrix [[J, B], [C, 0]]. */
export function bordered(matrix: SparseMatrix, borders: readonly Border[]): SparseMatrix {
  const size = matrix.rows;
  const whole = size + borders.length;
  const { columnStarts: starts, rowIndices: rows } = matrix.pattern;
  const room = rows.length + 2 * size * borders.length;
  const [columnStarts, rowIndices, values] = [new Int32Array(whole + 1), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  const add = (row: number, value: number): void => {
    if (value === 0) return;
    rowIndices[count] = row;
    values[count++] = value;
  };
  for (let column = 0; column < whole; column++) {
    if (column < size) {
      rowIndices.set(rows.subarray(starts[column], starts[column + 1]), count);
      values.set(matrix.values.subarray(starts[column], starts[column + 1]), count);
      count += starts[column + 1] - starts[column];
      for (let k = 0; k < borders.length; k++) add(size + k, borders[k].row[column]);
    } else borders[column - size].column.forEach((value, row) => add(row, value));
    columnStarts[column + 1] = count;
  }
  const pattern = { rows: whole, columns: whole, columnStarts, rowIndices: rowIndices.slice(0, count) };
  return new SparseMatrix(pattern, values.slice(0, count));
}

/** The same matrix, with only its nonzero entries stored. */
export function withoutZeros({ pattern, values }: SparseMatrix): SparseMatrix {
  const columnStarts = new Int32Array(pattern.columns + 1);
  for (let column = 0, at = 0, count = 0; column < pattern.columns; column++) {
    for (; at < pattern.columnStarts[column + 1]; at++) count += Number(values[at] !== 0);
    columnStarts[column + 1] = count;
  }
  const rowIndices = pattern.rowIndices.filter((_, at) => values[at] !== 0);
  return new SparseMatrix(
    { ...pattern, columnStarts, rowIndices },
    values.filter((value) => value !== 0),
  );
}
