// The loops that move data between fields, kernels and matrices. They are the same for every form. All arguments that
// name an array are byte addresses, and src/kernel/workspace.ts has their types.
export { expand, pick, restrict } from './constraints';
export { allFinite } from './outputs';
export { runJob } from './job';
export { countItems, listItems, rankColumns, sumCounts } from './pattern';
// Only so that these stay functions of their own, which the engine optimises as they are needed and swaps in mid-job.
export { scatterMatrix } from './matrix';
export { gather, scatterVector } from './nodal';
export { listOutputs, sumOutputs } from './outputs';
