#!/usr/bin/env node
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadScript } from './script.js';

type Program = typeof import('./program.js');

/**
 * The root package holds the commands that solve a case a second time, as one script that loads much faster than the modules. A
 * plugin imports the modules, and the command must then share their classes. Their stack traces are also easier to read.
 */
function bundledRun([command, ...options]: readonly string[]): Program | undefined {
  const hasPlugin = options.some((option) => option.startsWith('--plugin'));
  if (!['run', 'equilibrium', 'steady', 'modes'].includes(command) || hasPlugin || process.env.MENISCUS_DEBUG)
    return undefined;
  // The CommonJS build has the file's path in place of its URL.
  const here = import.meta.url.startsWith('file:') ? fileURLToPath(import.meta.url) : import.meta.url;
  return loadScript(join(dirname(here), 'run-script.cjs')) as Program | undefined;
}

async function start(): Promise<void> {
  const program = bundledRun(process.argv.slice(2)) ?? (await import('./program.js'));
  await program.runProgram();
}

void start();
