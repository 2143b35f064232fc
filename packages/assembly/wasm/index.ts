// The loops that move data between fields, kernels and matrices. They are the same for every form. All arguments that
// name an array are byte addresses, and src/kernel/workspace.ts has their types.
export { expand, pick, restrict } from './constraints';
export { scatterMatrix } from './matrix';
export { gather, scatterVector } from './nodal';
export { countRows, listRows, rankRows, startColumns, sumCounts, transposeRows } from './pattern';
export { allFinite, sumOutputs } from './sums';
