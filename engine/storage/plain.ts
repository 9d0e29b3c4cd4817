// MessagePack's extensions can make a decoder build objects of any class, and even compile code. Ripen's files use none.

const DEEPEST = 64;

/** From 0xc0 on, for each type that is allowed: the bytes of its length or value, and what that length counts. */
const TYPES: Record<number, readonly [bytes: number, counts?: 'bytes' | 'items' | 'pairs']> = {
  ...family(0xc0, [0]),
  ...family(0xc2, [0, 0]),
  ...family(0xc4, [1, 2, 4], 'bytes'),
  ...family(0xca, [4, 8, 1, 2, 4, 8, 1, 2, 4, 8]),
  ...family(0xd9, [1, 2, 4], 'bytes'),
  ...family(0xdc, [2, 4], 'items'),
  ...family(0xde, [2, 4], 'pairs'),
};

function family(first: number, sizes: readonly number[], counts?: 'bytes' | 'items' | 'pairs'): typeof TYPES {
  return Object.fromEntries(sizes.map((bytes, nth) => [first + nth, [bytes, counts]]));
}

/** Throws unless the bytes are one whole value, of plain types and modest depth. It allocates nothing on their word. */
export function requirePlain(encoded: Uint8Array): void {
  const bytes = Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length);
  let at = 0;
  const take = (count: number): number => {
    at += count;
    if (at > bytes.length) throw new Error('it ends within a value');
    return at - count;
  };
  /** Moves past a value's own bytes, and returns how many values are within it. */
  const skip = (): number => {
    const type = bytes[take(1)];
    if (type < 0x80 || type >= 0xe0) return 0;
    if (type < 0xa0) return (type & 15) * (type < 0x90 ? 2 : 1);
    if (type >= 0xc0 && !TYPES[type]) throw new Error('it is not plain MessagePack');
    const [size, counts] = TYPES[type] ?? [type & 31];
    const start = take(size);
    const length = counts ? bytes.readUIntBE(start, size) : 0;
    if (counts === 'bytes') take(length);
    return counts === 'bytes' ? 0 : length * (counts === 'pairs' ? 2 : 1);
  };
  const skipValues = (count: number, depth: number): void => {
    if (depth > DEEPEST) throw new Error(`it is nested more than ${DEEPEST} deep`);
    for (let nth = 0; nth < count; nth++) skipValues(skip(), depth + 1);
  };
  skipValues(1, 0);
}
