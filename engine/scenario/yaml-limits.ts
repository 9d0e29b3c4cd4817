// What a YAML text may hold, so that a small one cannot take up much time or memory.
import { CST, type Document, isAlias, isMap, isNode, isScalar, isSeq, Lexer, type Node } from 'yaml';
import { isMapping } from './forms.js';

const DEEPEST = 64;
/** Keys and values, with every alias expanded. */
const MOST_ITEMS = 300_000;
const MOST_CHARACTERS = 2 ** 24;

/** A complaint about a place in the text. */
export class YamlError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const tooDeep = (offset: number): YamlError => new YamlError(`It is nested more than ${DEEPEST} deep`, offset);
const tooLarge = (offset: number): YamlError =>
  new YamlError(
    `It has more than ${MOST_ITEMS} keys and values, or ${MOST_CHARACTERS} characters, with its aliases expanded`,
    offset,
  );

/** A look at its tokens, before the parser builds anything of them. */
export function requireModest(text: string): void {
  let [offset, depth, tokens] = [0, 0, 0];
  /** Blocks that the present line has opened, as in `- - a: b`. */
  let opened = 0;
  for (const token of new Lexer().lex(text)) {
    const type = CST.tokenType(token);
    if (type === 'flow-map-start' || type === 'flow-seq-start') depth++;
    if (type === 'flow-map-end' || type === 'flow-seq-end') depth = Math.max(0, depth - 1);
    if (type === 'newline') opened = 0;
    if (depth === 0 && (type === 'seq-item-ind' || type === 'explicit-key-ind' || type === 'map-value-ind')) opened++;
    if (depth + opened > DEEPEST) throw tooDeep(offset);
    if (++tokens > 6 * MOST_ITEMS) throw tooLarge(offset);
    if (type !== 'scalar' && type !== 'doc-mode') offset += token.length;
  }
}

/** The document as plain values, with each alias replaced by a copy. */
export function contentOf(document: Document): unknown {
  const anchors = new Map<string, Node>();
  const targets = new Map<Node, Node | undefined>();
  let [items, characters] = [0, 0];

  const expand = (node: unknown, depth: number): unknown => {
    if (!isNode(node)) return null;
    const offset = node.range?.[0] ?? 0;
    if (depth > DEEPEST) throw tooDeep(offset);
    characters += isScalar(node) ? String(node.value).length : 0;
    if (++items > MOST_ITEMS || characters > MOST_CHARACTERS) throw tooLarge(offset);
    // Names are bound, and looked up, where they stand in the text: so only on the first visit.
    if (!targets.has(node) && isAlias(node)) targets.set(node, anchors.get(node.source));
    if (!targets.has(node) && node.anchor) {
      anchors.set(node.anchor, node);
      targets.set(node, node);
    }
    if (isScalar(node)) return node.value;
    if (isSeq(node)) return node.items.map((item) => expand(item, depth + 1));
    if (isMap(node)) {
      const entries = new Map<string, unknown>();
      for (const { key, value } of node.items) {
        const name = expand(key, depth + 1);
        const at = (isNode(key) && key.range?.[0]) || offset;
        if (typeof name === 'object' && name !== null) throw new YamlError('A key must be a word', at);
        if (typeof name === 'number' && value === null)
          throw new YamlError(`"${name}" stands alone. Write decimals with a point`, at);
        if (entries.has(String(name))) throw new YamlError(`The key "${name}" is given twice`, at);
        entries.set(String(name), expand(value, depth + 1));
      }
      // The key << merges other mappings in, of which the first counts most.
      const merged = entries.has('<<') ? [entries.get('<<')].flat().reverse() : [];
      if (!merged.every(isMapping)) throw new YamlError('After << must come a mapping, or an alias of one', offset);
      entries.delete('<<');
      return Object.fromEntries([...merged.flatMap(Object.entries), ...entries]);
    }
    if (targets.get(node)) return expand(targets.get(node), depth + 1);
    throw new YamlError(`No anchor &${node.source} comes before its alias`, offset);
  };
  return expand(document.contents, 0);
}
