import { formatQuantity, needsUnit, type QuantityKind } from 'meniscus/core';
import { caseJsonSchema, PRESETS } from 'meniscus/mcl-surfactant';

/** The part of JSON Schema that case files use. */
interface Schema {
  readonly title?: string;
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly additionalProperties?: Schema;
  readonly prefixItems?: readonly Schema[];
  readonly enum?: readonly string[];
  readonly examples?: readonly string[];
  readonly default?: unknown;
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly exclusiveMaximum?: number;
}

const BOUNDS = { minimum: '≥', exclusiveMinimum: '>', maximum: '≤', exclusiveMaximum: '<' } as const;
const KINDS: Readonly<Record<string, string>> = {
  integer: 'whole number',
  string: 'text',
  boolean: '`true`, `false`',
  array: 'list',
  object: 'group',
};

const quoted = (word: string): string => `\`${word}\``;
/** A description as Markdown. Its code spans stay, and nothing else in it is markup. */
const plain = (text = ''): string =>
  text.replace(/`[^`]*`|[\\|*_<$[]/g, (part) => (part.length > 1 ? part : `\\${part}`));

function valuesOf(schema: Schema): string {
  if (schema.anyOf) return schema.anyOf.map(valuesOf).join(', or ');
  if (schema.enum) return schema.enum.map(quoted).join(', ');
  if (schema.prefixItems) return `list of ${schema.prefixItems.length}`;
  if (schema.minimum !== undefined && schema.minimum === schema.maximum) return quoted(String(schema.minimum));
  const bounds = (Object.keys(BOUNDS) as (keyof typeof BOUNDS)[])
    .filter((name) => schema[name] !== undefined)
    .map((name) => `${BOUNDS[name]}\u00a0${schema[name]}`);
  const kind = typeof schema.type === 'string' ? (KINDS[schema.type] ?? schema.type) : 'number';
  return [`${kind} ${bounds.join(', ')}`.trim(), ...(schema.examples ?? []).map(quoted)].join(', or ');
}

/** A key's SI unit, and whether a value must carry a unit. A quantity's title in the schema is what it measures. */
function unitCells(schema: Schema): [unit: string, isRequired: string] {
  const { title } = schema.prefixItems?.[0] ?? (schema.type === 'array' ? schema.items! : schema);
  if (title === undefined) return ['', ''];
  const kind = title.replace(/ (.)/g, (_, letter: string) => letter.toUpperCase()) as QuantityKind;
  const symbol = formatQuantity(1, kind).slice(2).replace('2', '²').replace('3', '³').replace(' ', '\u00a0');
  return [kind === 'angle' ? 'degrees' : symbol, needsUnit(kind) ? '**yes**' : 'no'];
}

/** A key's meaning, and what holds if it is left out, which a description may give as its last sentence. */
function meaningAndDefault(schema: Schema, isRequired: boolean): [meaning: string, fallback: string] {
  const [, meaning, word, rest] = /^(.*?)(?: (Default:|Required) (.*)\.)?$/s.exec(plain(schema.description))!;
  if (word) return [meaning, word === 'Required' ? `**required** ${rest}` : rest];
  if (schema.default !== undefined) return [meaning, quoted(JSON.stringify(schema.default).replaceAll('"', ''))];
  return [meaning, isRequired ? '**required**' : 'none'];
}

const groupOf = (schema: Schema): Schema | undefined =>
  [schema, ...(schema.anyOf ?? [])].find((each) => each.properties);

/** A group with more keys than this has a table of its own, since long paths would squeeze the other columns. */
const MAX_INLINE_KEYS = 3;
const isInline = (group: Schema): boolean => Object.keys(group.properties!).length <= MAX_INLINE_KEYS;

/** A row's cells: the key, its meaning, its values, its unit, whether that is required, and its default. */
function rowsOf(group: Schema, prefix: string, isDeep: boolean): string[][] {
  return Object.entries(group.properties!).flatMap(([name, schema]) => {
    const inner = groupOf(schema);
    if (inner && !isDeep) return [];
    const [meaning, fallback] = meaningAndDefault(schema, group.required?.includes(name) ?? false);
    const row = [quoted(prefix + name), meaning, valuesOf(schema), ...unitCells(schema), fallback];
    return [row, ...(inner && isInline(inner) ? rowsOf(inner, `${prefix}${name}.`, true) : [])];
  });
}

const HEADINGS = ['Key', 'Meaning', 'Values', 'SI unit', 'Unit required', 'Default'];

/** A table of keys. A dimensionless one has no columns for units. */
function table(rows: readonly string[][], hasUnits: boolean): string {
  const isShown = (_: string, column: number): boolean => hasUnits || !/unit/i.test(HEADINGS[column]);
  return [HEADINGS, HEADINGS.map(() => '-'), ...rows]
    .map((cells) => `| ${cells.filter(isShown).join(' | ')} |`)
    .join('\n');
}

/** Groups whose keys are those of another, as their descriptions say. */
const REPEATS = ['drops', 'sides.wall', 'physics'];

/** The group that each entry of a list is, or each entry that the case names. */
const entryOf = ({ items, additionalProperties }: Schema): Schema | undefined =>
  [items, additionalProperties].find((each) => each?.properties);

/** A section for each group under `parent` that has a table of its own. */
function sectionsOf(parent: Schema, prefix: string, hasUnits: boolean): string[] {
  return Object.entries(parent.properties!).flatMap(([name, schema]) => {
    const group = entryOf(schema) ?? schema;
    if (!group.properties || (prefix !== '' && isInline(group)) || REPEATS.includes(prefix + name)) return [];
    return [
      `### ${quoted(prefix + name)}`,
      `${parent.required?.includes(name) ? '**Required.** ' : ''}${group === schema ? '' : 'Each entry has these keys. '}${plain(group.description)}`,
      table(rowsOf(group, '', true), hasUnits),
      ...sectionsOf(group, `${prefix}${name}.`, hasUnits),
    ];
  });
}

function systemText(title: string, system: Schema, hasUnits: boolean): string[] {
  const ungrouped = table(rowsOf(system, '', false), hasUnits);
  return [`## ${title}`, plain(system.description), ungrouped, ...sectionsOf(system, '', hasUnits)];
}

/** Every key of the schema, and every preset, as Markdown that stands in docs/. */
export function caseReference(): string {
  const [dimensionless, physical] = (caseJsonSchema() as Schema).anyOf!;
  return [
    '# Case-file reference',
    `This page is generated from the schema that checks every case. [Case files](cases.md) explains how the keys work
together, and editors can use the same schema as [JSON Schema](../site/case.schema.json). In an SI case, a quantity is a
bare number in the SI unit shown, or a string with any unit of the same kind, such as \`2 µL\`. Where a unit is required, a
bare number other than 0 is refused. Angles are in degrees in both systems.`,
    ...systemText('SI cases', physical, true),
    ...systemText('Dimensionless cases', dimensionless, false),
    '## Presets',
    ...PRESETS.flatMap(({ name, text }) => [
      `### ${quoted(name)}`,
      `[Run it in the playground](../site/playground/index.html#preset=${name}), or write it by \`meniscus init ${name} --out case.yaml\`.`,
      `\`\`\`yaml\n${text}\`\`\``,
    ]),
  ].join('\n\n');
}
