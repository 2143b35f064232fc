import type { Preset } from './api.js';

/** A preset whose text is its description, as a comment, and some sections of YAML. */
export function preset(name: string, description: string, ...sections: string[]): Preset {
  return {
    name,
    description,
    text: `# ${description}\nversion: 1\n${sections.map((part) => part.trim()).join('\n')}\n`,
  };
}

export const liquid = (density: number, viscosity: string, tension: string): string => `
fluids:
  drop: { density: ${density}, viscosity: ${viscosity} }
  ambient: passive # or a fluid, with its density and viscosity
cleanTension: ${tension}`;

export const WATER = liquid(998, '1 mPa s', '72 mN/m');

export const accuracy = (tolerance: string): string => `scheme: { name: adaptive, tolerance: ${tolerance} }`;
