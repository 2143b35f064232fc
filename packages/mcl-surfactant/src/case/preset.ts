import type { Preset } from './api.js';

/** A preset whose text is its description, as a comment, and some sections of YAML. */
export function preset(name: string, description: string, ...sections: string[]): Preset {
  return {
    name,
    description,
    text: `# ${description}\nversion: 1\n${sections.map((part) => part.trim()).join('\n')}\n`,
  };
}
