import { needsRelaunch, relaunch } from './address-limit.js';
import { tuneEngine } from './engine.js';
import { main } from './main.js';
import { checkedTerminal } from './terminal.js';

/** Runs the command as this process: with its arguments, its terminal and its exit status. */
export async function runProgram(): Promise<void> {
  if (needsRelaunch()) return relaunch();
  const terminal = checkedTerminal();
  tuneEngine();
  process.exitCode = await main(process.argv.slice(2), terminal);
}
