import { setFlagsFromString } from 'node:v8';

/**
 * Asks Node 20's engine to optimise only code that has run about ten times longer than it usually waits for. A run of a
 * second or two otherwise spends a third of its time compiling functions that it has all but finished with; in a long
 * run the hot ones are still optimised. Other versions name these settings differently, and are left as they are.
 */
export function optimiseLater(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  setFlagsFromString('--interrupt-budget=600000');
  setFlagsFromString('--wasm-tiering-budget=15000000');
}
