import { InputError } from '@meniscus/core';
import { decodeText } from '@meniscus/io';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLError } from 'yaml';
import { isData, type Data } from './data.js';
import { CASE_LIMITS } from './limits.js';
import { shown } from './messages.js';

/** The data of a JSON or YAML text, and the line of each dotted key. */
export interface Document<Contents = unknown> {
  readonly data: Contents;
  readonly lines: ReadonlyMap<string, number>;
}

/** Undoes what editors and web pages do to text. No line moves. */
function tidy(text: string): string {
  const plain = text
    .replace(/[\ufeff\u200b]/g, '')
    .replaceAll('\x1a', '')
    .replace(/\r\r?\n?/g, (ending) => (ending === '\r\r' ? '\n\n' : '\n'))
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[“”]/g, '"')
    .replace(/^```\w* *$/gm, '');
  // YAML reads JSON, but for the comments that editors allow in it.
  if (!/^\s*(\{|\/[/*])/.test(plain)) return plain;
  const stringOrComment = /"(?:[^"\\\n]|\\.)*"?|#.*|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  return plain.replace(stringOrComment, (part) => (part[0] === '/' ? part.replace(/[^\n]/g, '') : part));
}

/** A line such as `youngAngle:70.5` or `youngAngle = 70.5`. */
const JOINED_KEY = /^ {0,99}(?:- )?([A-Za-z]\w{0,40})(?::(?![\s/]|$)| ?= ?)([^\n#]{1,40})/m;

function explain(error: YAMLError): string {
  if (error.code === 'MULTIPLE_DOCS') return 'it starts a second document, and a file holds one case';
  if (error.code === 'TAB_AS_INDENT') return 'it is indented by a tab, and YAML needs spaces';
  if (error.code === 'RESOURCE_EXHAUSTION') return `it nests deeper than the limit of ${CASE_LIMITS.nesting} levels`;
  return error.message.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()).replace(/[.\s]+$/, '');
}

/** Parses JSON or YAML. `name` is what messages call the text. */
export function parseText(text: string, name: string): Document {
  const counter = new LineCounter();
  const document = parseDocument(text, { lineCounter: counter, uniqueKeys: false, prettyErrors: false, merge: true });
  const fail = (offset: number, problem: string): never => {
    const { line } = counter.linePos(offset);
    throw new InputError(`${name} cannot be read${text.includes('\n') ? ` at line ${line}` : ''}: ${problem}.`, {
      line,
    });
  };
  const trouble = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (trouble) {
    // A key that runs into its value is plain text to YAML, which then stumbles on a later line or on this one.
    const lineEnd = text.indexOf('\n', trouble.pos[1]);
    const joined = JOINED_KEY.exec(lineEnd < 0 ? text : text.slice(0, lineEnd));
    if (joined)
      fail(joined.index, `YAML needs a colon and a space after a key, as in "${joined[1]}: ${joined[2].trim()}"`);
    fail(trouble.pos[0], explain(trouble));
  }

  const lines = new Map<string, number>();
  const visit = (node: unknown, path: readonly string[]): void => {
    if (!isMap(node) && !isSeq(node)) return;
    const [start, end] = node.range!;
    if (path.length >= CASE_LIMITS.nesting)
      fail(start, `it nests deeper than the limit of ${CASE_LIMITS.nesting} levels`);
    if (isSeq(node)) {
      const source = node.flow ? text.slice(start, end) : '';
      // [0,1] is two numbers, but [0,1, 0,5] and [0,5 s] were typed with decimal commas.
      if (/[[\s]-?\d+,\d/.test(source) && /, |\[ ?\d+,\d+ \p{L}/u.test(source)) {
        fail(
          start,
          `${path.join('.')} has an ambiguous comma; write decimals with a point, and a space after each comma`,
        );
      }
      node.items.forEach((item, index) => visit(item, [...path, String(index)]));
      return;
    }
    const seen = new Set<string>();
    for (const { key, value } of node.items) {
      if (!isScalar(key)) return fail(isNode(key) ? key.range![0] : start, 'a key must be a plain word');
      const [word, offset] = [String(key.source ?? key.value), key.range![0]];
      if (node.flow && /^\d,\d/.test(text.slice(offset - 2, offset + 1))) {
        fail(offset, `${[...path, [...seen].at(-1)].join('.')} has a decimal comma; inside braces, write a point`);
      }
      if (seen.has(word)) fail(offset, `${[...path, word].join('.')} is given twice`);
      seen.add(word);
      lines.set([...path, word].join('.'), counter.linePos(offset).line);
      visit(value, [...path, word]);
    }
  };
  visit(document.contents, []);
  try {
    return { data: document.toJS({ maxAliasCount: CASE_LIMITS.aliases + 1 }), lines };
  } catch (error) {
    const { message } = error as Error;
    const problem = /excessive/i.test(message) ? `it uses aliases more than ${CASE_LIMITS.aliases} times` : message;
    throw new InputError(`${name} cannot be read: ${problem}.`);
  }
}

/** Reads the text or bytes of a case file. */
export function readDocument(source: string | Uint8Array): Document<Data> {
  if (typeof source !== 'string' && source?.byteLength === undefined)
    throw new InputError('A case file is read from text or bytes: give an object to parseCase.');
  if (source.length > CASE_LIMITS.fileSize) {
    throw new InputError(`The case file is larger than the limit of ${CASE_LIMITS.fileSize} bytes.`);
  }
  const text = tidy(typeof source === 'string' ? source : decodeText(source));
  if (text.includes('\0')) throw new InputError('The case file is not text: save it as JSON or YAML, in UTF-8.');
  const { data, lines } = parseText(text, 'The case file');
  if (data === null) throw new InputError('The case file is empty.');
  if (!isData(data)) {
    throw new InputError(`A case must be JSON or YAML with keys such as drop and wall, not ${shown(data)}.`);
  }
  return { data, lines };
}

/**
 * The contents of a JSON or YAML case file, unchecked. Bytes may be UTF-8, UTF-16 or Windows-1252.
 * @throws InputError if the text cannot be read; it names the line.
 */
export function readCaseData(source: string | Uint8Array): Record<string, unknown> {
  return readDocument(source).data;
}
