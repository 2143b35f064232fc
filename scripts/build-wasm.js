// Compiles wasm/ into src/kernels.generated.ts. With --check, it only fails if that file is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = fileURLToPath(new URL('..', import.meta.url));
const target = `${root}src/kernels.generated.ts`;
const flags = '-O3 --runtime stub --noAssert --enable simd --importMemory --noExportMemory --use abort=';
// Function names make a profile readable.
const names = process.argv.includes('--names') ? ['--debug'] : [];

let binary;
const { error, stderr } = await asc.main(
  ['wasm/index.ts', '--baseDir', root, '--outFile', 'kernels.wasm', ...flags.split(' '), ...names],
  { writeFile: (name, contents) => void (name.endsWith('.wasm') && (binary = contents)) },
);
if (error) throw new Error(`${error.message}\n${stderr}`);

const text = `// Written by scripts/build-wasm.js from the AssemblyScript in wasm/. Do not edit.
/** The WebAssembly module, in base 64. */
export const KERNELS: string =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(target, text);
else if (readFileSync(target, 'utf8').replaceAll('\r\n', '\n') !== text) {
  throw new Error('src/kernels.generated.ts is out of date: run "npm run build:wasm" in packages/sparse.');
}
