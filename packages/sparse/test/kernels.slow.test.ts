import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { analyse, factorLU, SingularMatrixError, solve } from '../src/index.js';
import { backwardError, diffusion, laplacian, wave } from './problems.js';

const node = (...args) => execFileSync(process.execPath, args, { cwd: __dirname, encoding: 'utf8', stdio: 'pipe' });

describe('the WebAssembly kernels', () => {
  it('are what their source compiles to', () => {
    expect(() => node(join(__dirname, '../../../scripts/build-wasm.js'), '--check')).not.toThrow();
  });

  it('find a large Neumann problem singular, and solve it once a value is fixed', () => {
    const entries = diffusion([400, 400], { free: true, conductivity: () => 0.1 });
    expect(() => solve(entries.toMatrix(), wave(160_000))).toThrow(SingularMatrixError);
    const matrix = entries.add(0, 0, 0.1).toMatrix();
    expect(backwardError(matrix, solve(matrix, wave(160_000)), wave(160_000))).toBeLessThan(1e-15);
  });

  it('work at addresses above 2 GiB', () => {
    // In its natural order this is a band matrix, whose factors are large but cheap.
    const matrix = laplacian(180, 3000);
    const analysis = analyse(matrix, { ordering: 'natural' });
    expect(analysis.bytes.lu).toBeGreaterThan(1.6e9);
    const x = factorLU(matrix, analysis).solve(wave(matrix.rows));
    expect(backwardError(matrix, x, wave(matrix.rows))).toBeLessThan(1e-14);
  });
});
