// `equilibrium` of a case file, in a process that has done it before.
import { readFileSync } from 'node:fs';
import { equilibrium } from 'meniscus/mcl-surfactant';
import { args, report, timed } from './common.js';

const [seconds, { height, right, width, centerX }] = timed(() => equilibrium(readFileSync(args[0])), 20);
report({ seconds, height, right, width, centerX });
