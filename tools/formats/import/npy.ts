import { InputError } from '../../../engine/errors.js';
import { sizeOf } from '../../../engine/storage/files.js';
import { readBytes } from '../../../engine/storage/lines.js';
import { NPY_MAGIC } from '../../../engine/storage/npy.js';
import { type ForeignFrame, type Hints, Labels } from './frame.js';

const LONGEST_HEADER = 2 ** 16;
const WINDOW_BYTES = 2 ** 20;

type Get = (bytes: DataView, at: number, littleEndian: boolean) => number;
const GETTERS: Record<string, Get> = {
  b1: (bytes, at) => bytes.getUint8(at),
  u1: (bytes, at) => bytes.getUint8(at),
  i1: (bytes, at) => bytes.getInt8(at),
  u2: (bytes, at, little) => bytes.getUint16(at, little),
  i2: (bytes, at, little) => bytes.getInt16(at, little),
  u4: (bytes, at, little) => bytes.getUint32(at, little),
  i4: (bytes, at, little) => bytes.getInt32(at, little),
  u8: (bytes, at, little) => Number(bytes.getBigUint64(at, little)),
  i8: (bytes, at, little) => Number(bytes.getBigInt64(at, little)),
  f4: (bytes, at, little) => bytes.getFloat32(at, little),
  f8: (bytes, at, little) => bytes.getFloat64(at, little),
};

/** An array in NumPy's format, read through a window. Nothing in it is ever unpickled. */
class NpyArray {
  readonly shape: number[];
  private readonly fortranOrder: boolean;
  /** Of a record; or for a plain array, one with no name. */
  readonly fields = new Map<string, { offset: number; get: Get; littleEndian: boolean }>();
  private readonly start: number;
  private itemBytes = 0;
  private window = { first: 0, end: 0, bytes: new DataView(new ArrayBuffer(0)) };

  constructor(private readonly path: string) {
    const opening = readBytes(path, 0, LONGEST_HEADER);
    if (opening.length < 12 || opening.toString('latin1', 0, 6) !== NPY_MAGIC)
      throw new InputError(`${path} is not a .npy file.`);
    const [before, length] = opening[6] === 1 ? [10, opening.readUInt16LE(8)] : [12, opening.readUInt32LE(8)];
    const header = opening.toString('utf8', before, before + length);
    this.start = before + length;
    this.shape = (/'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g) ?? []).map(Number);
    this.fortranOrder = /'fortran_order':\s*True/.test(header);
    const description = /'descr':\s*(\[.*\]|'[^']*')/.exec(header)?.[1] ?? "''";
    for (const [, name = '', type, more] of description.matchAll(/(?:\('([^']*)',\s*)?'([^']*)'(,\s*\()?/g)) {
      const get = Object.hasOwn(GETTERS, type.slice(1)) && !more && GETTERS[type.slice(1)];
      if (!get)
        throw new InputError(`${path} has values of the type ${type}. Save plain integers, booleans or floats.`);
      this.fields.set(name, { offset: this.itemBytes, get, littleEndian: type[0] !== '>' });
      this.itemBytes += Number(type.slice(2));
    }
    if (this.fields.size === 0 || this.start + this.itemBytes * this.size > (sizeOf(path) ?? 0))
      throw new InputError(`${path} is damaged, or has been cut short.`);
  }

  get size(): number {
    return this.shape.reduce((product, length) => product * length, 1);
  }

  /** The item at this place, counted with the last axis running fastest. */
  at(place: number, field = ''): number {
    const stored = this.fortranOrder ? this.transposed(place) : place;
    if (stored < this.window.first || stored >= this.window.end) {
      // In Fortran's order, the items of one frame lie all over the file.
      const [first, items] = this.fortranOrder ? [0, this.size] : [stored, Math.ceil(WINDOW_BYTES / this.itemBytes)];
      const { buffer } = readBytes(this.path, this.start + first * this.itemBytes, items * this.itemBytes);
      this.window = { first, end: first + items, bytes: new DataView(buffer) };
    }
    const { offset, get, littleEndian } = this.fields.get(field) as NonNullable<ReturnType<NpyArray['fields']['get']>>;
    const value = get(this.window.bytes, (stored - this.window.first) * this.itemBytes + offset, littleEndian);
    if (!Number.isFinite(value)) throw new InputError(`${this.path} holds ${value}, at place ${place}.`);
    return value;
  }

  private transposed(place: number): number {
    let [stored, left] = [0, place];
    for (let axis = this.shape.length - 1; axis >= 0; axis--) {
      stored = stored * this.shape[axis] + (left % this.shape[axis]);
      left = Math.floor(left / this.shape[axis]);
    }
    return stored;
  }
}

/** A grid of species, or rows of positions; either may have frames along a first axis. Or the records that an export writes. */
export function* readNpy(path: string, { space = 'lattice', dimensions }: Hints): Generator<ForeignFrame> {
  const array = new NpyArray(path);
  const labels = new Labels(path, 0);
  if (!array.fields.has('')) return yield* recordsOf(array, labels, path);
  const { shape } = array;
  if (space === 'lattice' && shape.length === 3 && !dimensions) {
    throw new InputError(
      `${path} has three axes, which may be frames of a square lattice or one cubic one. Say which with --dimensions.`,
    );
  }
  const axes = space === 'box' ? 2 : (dimensions ?? Math.min(3, shape.length));
  const frameShape = shape.slice(-axes);
  if (
    axes < 2 ||
    ![axes, axes + 1].includes(shape.length) ||
    (space === 'box' && ![2, 3].includes(frameShape[1])) ||
    frameShape.includes(0)
  ) {
    const wanted =
      space === 'box' ? 'a row of two or three coordinates for each particle' : `${Math.max(2, axes)} axes`;
    throw new InputError(
      `${path} has the shape (${shape.join(', ')}). It needs ${wanted}, and may have frames before that.`,
    );
  }
  const length = frameShape.reduce((product, side) => product * side);
  for (let first = 0; first < array.size; first += length) {
    if (space === 'lattice') {
      yield {
        labels,
        shape: frameShape,
        kinds: new Uint8Array(length).map((_, site) => labels.numberOf(array.at(first + site))),
      };
      continue;
    }
    const [count, width] = frameShape;
    const positions = new Float64Array(3 * count).map((_, place) =>
      place % 3 < width ? array.at(first + Math.floor(place / 3) * width + (place % 3)) : 0,
    );
    yield { labels, kinds: new Uint8Array(count).fill(labels.numberOf(0)), positions, unwrapped: false };
  }
}

function* recordsOf(array: NpyArray, labels: Labels, path: string): Generator<ForeignFrame> {
  const { fields, size } = array;
  if (!fields.has('x') || !fields.has('y')) throw new InputError(`The records of ${path} have no fields x and y.`);
  const read = (row: number, field: string): number | undefined =>
    fields.has(field) ? array.at(row, field) : undefined;
  for (let row = 0; row < size; ) {
    const time = read(row, 'time');
    const [kinds, ids, positions]: number[][] = [[], [], []];
    for (; row < size && read(row, 'time') === time; row++) {
      kinds.push(labels.numberOf(read(row, 'species') ?? 0));
      ids.push(read(row, 'id') ?? ids.length + 1);
      positions.push(array.at(row, 'x'), array.at(row, 'y'), read(row, 'z') ?? 0);
    }
    yield {
      labels,
      time,
      kinds: Uint8Array.from(kinds),
      id: Float64Array.from(ids),
      positions: Float64Array.from(positions),
      unwrapped: false,
    };
  }
}
