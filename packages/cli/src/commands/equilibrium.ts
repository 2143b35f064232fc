import { equilibrium, readCase, type Equilibrium } from '@meniscus/mcl-surfactant';
import { loadPlugin } from '@meniscus/node';
import type { Command } from 'commander';
import { readCaseFile, takeCase, type CaseFlags } from '../case-options.js';
import type { Context } from '../context.js';
import { rounded } from '../words.js';

const STATES: Record<Equilibrium['state'], string> = {
  resting: 'The drop comes to rest.',
  film: 'The drop wets the wall completely, and spreads into a film.',
  liftOff: 'The drop dewets the wall completely, and lifts off.',
  falls: 'The drop cannot rest: the body force pulls it off or along the wall.',
};

/** The lines that describe a state. `amount` is the SI unit of an amount of surfactant, if the case is in SI. */
function describe(rest: Equilibrium, amount: string | undefined): string[] {
  const quantities: [string, number | null, string][] = [
    ['angle', rest.angle, '°'],
    ['contactRadius', rest.contactRadius, ' m'],
    ['height', rest.height, ' m'],
    ...(rest.width ? (['left', 'right', 'width', 'centerX', 'centerY'] as const) : []).map(
      (name): [string, number, string] => [name, rest[name]!, ' m'],
    ),
    ['tension', rest.tension, ' N/m'],
    ['surface', rest.surface, ' mol/m²'],
    ['bulk', rest.bulk, ' mol/m³'],
    ['surfactantAdsorbed', rest.surfactantAdsorbed, ` ${amount}`],
  ];
  const lines = quantities.flatMap(([name, value, unit]) =>
    value === null ? [] : `  ${name.padEnd(19)} ${rounded(value, 6)}${amount || unit === '°' ? unit : ''}`,
  );
  return [STATES[rest.state], ...lines];
}

/** `meniscus equilibrium CASE`. */
export function define(command: Command, context: Context): void {
  takeCase(command)
    .option('--json', 'print the result as JSON')
    .action(async (file: string, { set, plugin = [], json }: CaseFlags & { json?: boolean }) => {
      const resolved = readCase(readCaseFile(file), { set, plugins: await Promise.all(plugin.map(loadPlugin)) });
      for (const warning of resolved.warnings) context.warn(warning);
      const rest = equilibrium(resolved);
      for (const warning of rest.warnings ?? []) context.warn(warning);
      if (json) return context.json(rest);
      const amount = resolved.units !== 'SI' ? undefined : resolved.case.geometry === 'planar' ? 'mol/m' : 'mol';
      context.say(describe(rest, amount).join('\n'));
      for (const side of ['advancing', 'receding'] as const) {
        if (rest[side]) context.say(`At the ${side} angle: ${describe(rest[side], amount).join('\n')}`);
      }
      context.say('Angles are measured through the drop, also when it is the lighter fluid or a bubble.');
    });
}
