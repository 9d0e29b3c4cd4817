// The data files of LAMMPS and the sites files of SPPARKS: a title, header lines that end in a keyword, and then named sections.
import { InputError } from '../../../engine/errors.js';
import { AXES, byAxis, type Triple } from '../../../engine/space/geometry.js';
import { type Cell, type ForeignFrame, type Hints, Labels, type PointFrame, pointColumns } from './frame.js';
import { TextFile } from './text-file.js';

/** By atom style: the columns of the type and of x. The id is first. */
export const ATOM_STYLES = {
  atomic: [1, 2],
  hybrid: [1, 2],
  charge: [1, 3],
  dipole: [1, 3],
  sphere: [1, 4],
  ellipsoid: [1, 4],
  molecular: [2, 3],
  bond: [2, 3],
  angle: [2, 3],
  full: [2, 4],
} as const;

class SectionedFile extends TextFile {
  /** The values before each keyword. */
  readonly header = new Map<string, string[]>();
  private heading?: { words: string[]; comment: string };

  constructor(path: string) {
    super(path);
    this.line();
    for (this.heading = this.content(); this.heading; this.heading = this.content()) {
      const words = this.heading.words.map((word) => word.toLowerCase());
      const keyword = words[0] === 'id' ? words.length - 1 : words.findIndex((word) => /^[a-z]/.test(word));
      if (keyword === 0) break;
      this.header.set(words.slice(keyword).join(' '), words.slice(0, keyword));
    }
  }

  /** The sections' names and comments. What is left unread of one is skipped. */
  *sections(): Generator<[name: string, comment: string]> {
    for (; this.heading; this.heading = this.content()) {
      const { words, comment } = this.heading;
      if (/^[a-z]/i.test(words[0])) yield [words.join(' ').toLowerCase(), comment];
    }
  }

  countOf(keyword: string): number {
    return this.count((this.header.get(keyword) ?? this.fail(`Its header has no line "<number> ${keyword}"`))[0]);
  }

  box(): Cell & { origin: Triple } {
    const bounds = AXES.map((axis) => {
      const [low, high] = this.header.get(`${axis}lo ${axis}hi`) ?? ['-0.5', '0.5'];
      return [this.real(low), this.real(high)];
    });
    return {
      origin: byAxis((axis) => bounds[axis][0]),
      size: byAxis((axis) => bounds[axis][1] - bounds[axis][0]),
      periodic: [true, true, true],
      leans: this.header.get('xy xz yz')?.some((word) => this.real(word) !== 0) ?? false,
    };
  }
}

export function* readLammpsData(path: string, { atomStyle }: Hints): Generator<PointFrame> {
  const file = new SectionedFile(path);
  const [count, cell, labels] = [file.countOf('atoms'), file.box(), new Labels(path, 1)];
  for (const [name, comment] of file.sections()) {
    if (name !== 'atoms') continue;
    const { kinds, id, positions } = pointColumns(count);
    for (let atom = 0; atom < count; atom++) {
      const words = file.words(5);
      const style =
        atomStyle ?? (comment.split(/[\s/]/)[0].toLowerCase() || ([5, 8].includes(words.length) ? 'atomic' : ''));
      if (!Object.hasOwn(ATOM_STYLES, style))
        file.fail(
          `Its columns depend on the atom style. Give "atomStyle" as one of: ${Object.keys(ATOM_STYLES).join(', ')}`,
        );
      const [type, x] = ATOM_STYLES[style as keyof typeof ATOM_STYLES];
      const images = style !== 'hybrid' && words.length === x + (style === 'dipole' ? 9 : 6) ? words.slice(-3) : [];
      id[atom] = file.real(words[0]);
      kinds[atom] = labels.numberOf(words[type]);
      positions.set(
        byAxis(
          (axis) => file.real(words[x + axis]) - cell.origin[axis] + file.real(images[axis] ?? '0') * cell.size[axis],
        ),
        3 * atom,
      );
    }
    yield { labels, kinds, id, positions, cell, unwrapped: true };
    return;
  }
  throw new InputError(`${path} has no section "Atoms".`);
}

/** A site's species is its first integer. Without a section of coordinates, the ids count the sites with x running fastest. */
export function* readSpparksSites(path: string): Generator<ForeignFrame> {
  const file = new SectionedFile(path);
  const [count, cell, labels] = [file.countOf('sites'), file.box(), new Labels(path, 1)];
  const column = file.header.get('values')?.findIndex((name) => name === 'site' || name === 'i1') ?? 1;
  if (column < 0) file.fail('Its values include neither "site" nor "i1"');
  const { kinds, positions } = pointColumns(count);
  const read = new Set<string>();
  for (const [name] of file.sections()) {
    if (name !== 'sites' && name !== 'values') continue;
    const seen = new Uint8Array(count);
    for (let row = 0; row < count; row++) {
      const words = file.words(name === 'sites' ? 4 : column + 1);
      const site = file.count(words[0]) - 1;
      if (seen[site] !== 0) file.fail(`Each id from 1 to ${count} must come once, but this is ${words[0]}`);
      seen[site] = 1;
      if (name === 'values') kinds[site] = labels.numberOf(words[column]);
      else
        positions.set(
          byAxis((axis) => file.real(words[1 + axis]) - cell.origin[axis]),
          3 * site,
        );
    }
    read.add(name);
  }
  if (!read.has('values')) throw new InputError(`${path} has no section "Values".`);
  const sides = cell.size.slice(0, cell.size[2] > 1 ? 3 : 2).reverse();
  const shape =
    sides.every(Number.isInteger) && sides.reduce((product, side) => product * side) === count ? sides : [count];
  yield read.has('sites') ? { labels, kinds, positions, cell, unwrapped: false } : { labels, kinds, shape };
}
