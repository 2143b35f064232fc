import { setFlagsFromString } from 'node:v8';

const SETTINGS = [
  // Code must run about ten times longer than usual before it is optimised.
  '--interrupt-budget=600000',
  '--wasm-tiering-budget=15000000',
  // The optimiser copies less code. The hot loops are small or already unrolled, and gain nothing from copies.
  '--max-inlined-bytecode-size=150',
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
  '--no-wasm-loop-peeling',
  '--no-wasm-loop-unrolling',
  // The heap is small beside the solver's arrays, so it may grow further between full collections.
  '--heap-growing-percent=200',
];

/**
 * Sets Node 20's engine for a run of seconds, which otherwise spends a third of its time compiling functions that it has all
 * but finished with. In a long run the hot ones are still optimised. Other versions name these settings differently, and are
 * left as they are.
 */
export function tuneEngine(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  for (const setting of SETTINGS) setFlagsFromString(setting);
}
