import { dirname, resolve } from 'node:path';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { InputError, type KeyPath, messageOf } from '../errors.js';
import { readText } from './text.js';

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
