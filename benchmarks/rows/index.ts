import type { Row } from '../row.js';
import { accuracy } from './accuracy.js';
import { analysis } from './analysis.js';
import { assembly } from './assembly.js';
import { adsorption, sweep } from './commands.js';
import { waterDrop } from './drops.js';
import { iterative, multigrid } from './iterative.js';
import { laboratory } from './laboratory.js';
import { machine } from './machine.js';
import { meshing } from './meshing.js';
import { composed, physics } from './physics.js';
import { playground } from './playground.js';
import { memory, scaling } from './size.js';
import { flowMatrix, laplacian } from './solvers.js';
import { realDrop, resting, spatial } from './spatial.js';
import { surfactants } from './surfactants.js';
import { step } from './step.js';

/** In the order of the page. */
export const ROWS: readonly Row[] = [
  step,
  flowMatrix,
  laplacian,
  multigrid,
  iterative,
  assembly,
  meshing,
  adsorption,
  waterDrop,
  accuracy,
  playground,
  surfactants,
  laboratory,
  physics,
  composed,
  analysis,
  spatial,
  realDrop,
  resting,
  sweep,
  scaling,
  memory,
  machine,
];
