import { analyse, SparseMatrix } from '../src/index.js';

const withCorner = (corner) => {
  const matrix = SparseMatrix.fromDense([
    [4, 1, 0],
    [1, 4, 1],
    [0, 1, 1],
  ]);
  matrix.values[matrix.indexOf(2, 2)] = corner;
  return matrix;
};

test('an earlier analysis is returned only where a new one would be the same', () => {
  const previous = analyse(withCorner(4));
  expect(analyse(withCorner(7), { previous })).toBe(previous);
  expect(analyse(withCorner(0), { previous })).not.toBe(previous);
  expect(analyse(withCorner(4), { previous, ordering: 'natural' })).not.toBe(previous);
  expect(analyse(withCorner(4), { previous, factorisations: 50 })).not.toBe(previous);
  expect(
    analyse(
      SparseMatrix.fromDense([
        [4, 0, 1],
        [0, 4, 0],
        [1, 0, 4],
      ]),
      { previous },
    ),
  ).not.toBe(previous);
});
