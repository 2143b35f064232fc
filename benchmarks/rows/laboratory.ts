import { caseRow } from './cases.js';

export const laboratory = caseRow({
  name: 'laboratory',
  title: "The laboratory's set-ups",
  folder: 'lab',
  cases: ['pendant', 'dripping', 'goniometer', 'bounce', 'merging', 'bridge', 'free-drop'],
  noun: 'laboratory case',
  seconds: 60,
});
