import { caseRow } from './cases.js';

export const physics = caseRow({
  name: 'physics',
  title: 'Evaporation, heat, mixtures and viscous surfaces',
  folder: 'physics',
  cases: ['drying', 'enrichment', 'cooling', 'mixture', 'micelles', 'viscous-surface'],
  noun: 'case of further physics',
  seconds: 30,
});

export const composed = caseRow({
  name: 'composed',
  title: 'A drop that dries with all parts together',
  folder: 'physics',
  cases: ['composed'],
  noun: 'case with all parts',
  seconds: 300,
});
