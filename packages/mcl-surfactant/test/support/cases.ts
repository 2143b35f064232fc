import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { readCase, run } from '@meniscus/mcl-surfactant';

const read = (name: string) => readFileSync(resolve(__dirname, '../../../../examples/cases', name), 'utf8');

/** An example case, with some keys changed. */
export const exampleCase = (file: string, ...set: string[]) => readCase(read(file), { set });

/** Runs an example case, and pairs each expected row with the one computed at its time. */
export function againstExpected(file: string) {
  const { rows, summary } = run(exampleCase(file));
  const [header, ...lines] = read(file.replace(/\.\w+$/, '.expected.csv'))
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const pairs = lines.map((line) => ({
    expected: Object.fromEntries(header.map((name, column) => [name, Number(line[column])])),
    found: rows.find((row) => row.t === Number(line[0]))!,
  }));
  return { rows, summary, pairs };
}

/** Volume and surfactant stay to 1e-12, and no step adds more than `share` of the energy's whole fall. */
export function expectInvariants(rows, share: number) {
  const [first, last] = [rows[0], rows.at(-1)];
  const allowed = Math.max(share * (first.energy - last.energy), 1e-10 * Math.abs(first.energy));
  rows.slice(1).forEach((row, before) => {
    expect(Math.abs(row.volume - first.volume)).toBeLessThanOrEqual(1e-12 * first.volume);
    expect(Math.abs(row.surfactantTotal - first.surfactantTotal)).toBeLessThanOrEqual(1e-12 * first.surfactantTotal);
    expect(row.energy - rows[before].energy).toBeLessThanOrEqual(allowed);
  });
}

/** Runs a case that must finish, with its volume and surfactant exact net of what is pumped, leaves or evaporates. */
export function conserving(source, ...set: string[]) {
  const { rows, summary, interfaces } = run(typeof source === 'string' ? exampleCase(source) : source, { set });
  expect(summary.message).toMatch(/finished/);
  const drift = (net, size) =>
    Math.max(...rows.map((row) => Math.abs(net(row) - net(rows[0])))) / Math.max(...rows.map(size));
  expect(
    drift(
      (row) => row.volume - (row.volumeSupplied ?? 0) + (row.evaporated ?? 0),
      (row) => row.volume,
    ),
  ).toBeLessThan(1e-12);
  if (rows[0].surfactantTotal > 0)
    expect(
      drift(
        (row) => row.surfactantTotal - row.surfactantSupplied,
        (row) => row.surfactantTotal,
      ),
    ).toBeLessThan(1e-12);
  return { rows, summary, interfaces, last: rows.at(-1)!, kinds: summary.events?.map(({ kind }) => kind) ?? [] };
}

/** How far a value is from another, as a fraction of that. */
export const offBy = (value: number, expected: number) => Math.abs(value / expected - 1);
