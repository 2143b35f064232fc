#!/usr/bin/env node
import { optimiseLater } from './compiler.js';
import { main } from './main.js';

// A reader that leaves early, as `head` does, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

optimiseLater();
void main(process.argv.slice(2)).then((status) => (process.exitCode = status));
