// The playground chooses numbers, units, colour scales and charts as the reports do.
export * from '../../packages/mcl-surfactant/src/report/display.js';
export * from '../../packages/mcl-surfactant/src/report/extras.js';
export * from '../../packages/mcl-surfactant/src/report/shading.js';
export * from '../../packages/mcl-surfactant/src/report/scenery.js';
export * from '../../packages/mcl-surfactant/src/report/solutes.js';
