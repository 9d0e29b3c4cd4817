import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { InputError, type KeyPath, messageOf } from '../errors.js';

const LARGEST_SCENARIO_BYTES = 4 * 2 ** 20;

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
  let bytes: Buffer;
  try {
    if (statSync(path).size > LARGEST_SCENARIO_BYTES) throw new Error('it is larger than 4 MiB');
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read the scenario ${name}: ${messageOf(error)}.`);
  }
  return { ...parseSource(decodeText(bytes, name), name), directory: dirname(resolve(path)) };
}

/** Reads YAML or JSON text. */
export function parseSource(text: string, name: string): Source {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' '), {
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    throw new InputError(
      `${name}:${lineCounter.linePos(problem.pos[0]).line}: This is not valid YAML: ${problem.message}.`,
    );
  }
  const lineOf = (key: KeyPath): number | undefined => {
    const offset = offsetOf(document.contents, key);
    return offset === undefined ? undefined : lineCounter.linePos(offset).line;
  };
  try {
    const content: unknown = document.toJS();
    JSON.stringify(content); // Throws if an alias contains itself.
    return { content, name, lineOf };
  } catch (error) {
    throw new InputError(`${name}: Its aliases cannot be expanded: ${messageOf(error).split('\n')[0]}.`);
  }
}

/** UTF-8, or UTF-16 with or without its byte-order mark. */
function decodeText(bytes: Buffer, name: string): string {
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  try {
    return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${name} is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`);
  }
}

/** Where the key starts, or failing that the nearest key above it. */
function offsetOf(node: unknown, [step, ...rest]: KeyPath): number | undefined {
  if (isSeq(node) && typeof step === 'number') {
    const item = node.items[step];
    return offsetOf(item, rest) ?? (isNode(item) ? item.range?.[0] : undefined);
  }
  const pair = isMap(node) && node.items.find(({ key }) => isScalar(key) && String(key.value) === step);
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
