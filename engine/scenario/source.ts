import { dirname, resolve } from 'node:path';
import { Document, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml';
import { InputError, type KeyPath, messageOf } from '../errors.js';
import { inKnownCase } from './letter-case.js';
import { readText } from './text.js';
import { contentOf, requireModest, YamlError } from './yaml-limits.js';

const LARGEST_SCENARIO_MEBIBYTES = 4;

/** A scenario as it was written, not yet checked. */
export interface Source {
  readonly content: unknown;
  /** What to call it in a message. */
  readonly name: string;
  /** Where its relative paths start, unless it says so itself. */
  readonly directory?: string;
  lineOf?(key: KeyPath): number | undefined;
}

/** Reads a YAML or JSON file. */
export function readSource(path: string, name = path): Source {
  const text = readText(path, `the scenario ${name}`, LARGEST_SCENARIO_MEBIBYTES);
  return { ...parseSource(text, name), directory: dirname(resolve(path)) };
}

/** Reads YAML or JSON text. */
export function parseSource(written: string, name: string): Source {
  const text = written.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  try {
    requireModest(text);
    // The parser's own search for a repeated key takes a time that grows as the square of their number.
    const document = parseDocument(text, { prettyErrors: false, logLevel: 'error', uniqueKeys: false });
    const [problem] = [...document.errors, ...document.warnings];
    if (problem) throw new YamlError(`This is not valid YAML: ${problem.message}`, problem.pos[0]);
    const lineOf = (key: KeyPath): number | undefined => {
      const offset = offsetOf(document.contents, key);
      return offset === undefined ? undefined : lineAt(offset);
    };
    return { content: contentOf(document), name, lineOf };
  } catch (error) {
    throw new InputError(
      `${name}${error instanceof YamlError ? `:${lineAt(error.offset)}` : ''}: ${messageOf(error)}.`,
    );
  }
}

/** A scenario as YAML, with a line for each list of numbers. It is refused if it could not be read again. */
export function sourceText(content: object): string {
  const document = new Document(content, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item) && typeof item.value === 'number');
    },
  });
  const text = document.toString({ lineWidth: 120, flowCollectionPadding: false });
  try {
    if (Buffer.byteLength(text) > LARGEST_SCENARIO_MEBIBYTES * 2 ** 20)
      throw new Error(`It is larger than ${LARGEST_SCENARIO_MEBIBYTES} MiB`);
    contentOf(document);
  } catch (error) {
    throw new InputError(`The scenario cannot be stored with its tables. ${messageOf(error)}. Use fewer rows.`);
  }
  return text;
}

/** Where the key starts, or failing that the nearest key above it. */
function offsetOf(node: unknown, [step, ...rest]: KeyPath): number | undefined {
  if (isSeq(node) && typeof step === 'number') {
    const item = node.items[step];
    return offsetOf(item, rest) ?? (isNode(item) ? item.range?.[0] : undefined);
  }
  const keys = isMap(node) ? node.items.map(({ key }) => (isScalar(key) ? String(key.value) : '')) : [];
  const pair = isMap(node) && node.items[keys.indexOf(inKnownCase(String(step), keys))];
  if (!pair) return undefined;
  return offsetOf(pair.value, rest) ?? (isNode(pair.key) ? pair.key.range?.[0] : undefined);
}

/** Runs `work`, and gives any complaint about a key its file, line and full key. */
export function locating<Result>(source: Source, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error.key.length === 0) throw error;
    const line = source.lineOf?.(error.key);
    const key = error.key.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    throw new InputError(`${source.name}${line ? `:${line}` : ''}: ${key.slice(1)}: ${error.message}`);
  }
}
