import { AXES, byAxis, type Triple } from '../../../engine/space/geometry.js';
import { type Cell, Labels, type PointFrame, pointColumns } from './frame.js';
import { TextFile } from './text-file.js';

/** The columns that may hold the species, best first. `site` and `i1` are SPPARKS's. */
const LABEL_COLUMNS = ['type', 'element', 'site', 'i1'];
/** How coordinates may be given, best first: `u` is unwrapped, and `s` scaled by the box. */
const SUFFIXES = ['u', 'su', '', 's'];

interface Bounds extends Cell {
  readonly origin: Triple;
}

/** The text dumps of LAMMPS and SPPARKS. */
export function* readLammpsDump(path: string): Generator<PointFrame> {
  const file = new TextFile(path);
  const labels = new Labels(path, 1);
  let header: { time?: number; step?: number; count?: number; cell?: Bounds } = {};
  for (let line = file.content(); line; line = file.content()) {
    const [mark, item, ...rest] = line.words;
    if (mark.toUpperCase() !== 'ITEM:')
      file.fail(`"${mark.slice(0, 40)}" stands where a line with "ITEM:" should. Check the number of atoms`);
    switch (item?.toUpperCase()) {
      case 'TIME':
        header.time = file.real(file.words()[0]);
        break;
      case 'TIMESTEP': {
        // SPPARKS gives the time after the step.
        const [step, time] = file.words().map((word) => file.real(word));
        header = { ...header, step, time: time ?? header.time };
        break;
      }
      case 'NUMBER':
        header.count = file.count(file.words()[0]);
        break;
      case 'BOX':
        header.cell = readBounds(
          file,
          rest.slice(1).map((word) => word.toLowerCase()),
        );
        break;
      case 'ATOMS': {
        const { count, cell, time, step } = header;
        if (count === undefined || !cell)
          return file.fail('The number of atoms and the box must come before the atoms');
        yield {
          labels,
          cell,
          time,
          step,
          ...readAtoms(
            file,
            rest.map((word) => word.toLowerCase()),
            count,
            cell,
            labels,
          ),
        };
        header = {};
        break;
      }
      default:
        file.words();
    }
  }
  if (Object.keys(header).length > 0) file.fail('The file ends in the middle of a frame');
}

function readBounds(file: TextFile, flags: readonly string[]): Bounds {
  const tilted = flags.includes('xy');
  const rows = AXES.map(() => file.words(tilted ? 3 : 2).map((word) => file.real(word)));
  const [xy, xz, yz] = rows.map((row) => (tilted ? row[2] : 0));
  // The bounds of a leaning cell are those of the upright box around it.
  const overhangs = [[0, xy, xz, xy + xz], [0, yz], [0]];
  const origin = byAxis((axis) => rows[axis][0] - Math.min(...overhangs[axis]));
  return {
    origin,
    size: byAxis((axis) => rows[axis][1] - Math.max(...overhangs[axis]) - origin[axis]),
    periodic: AXES.map((_, axis) => (flags.slice(tilted ? 3 : 0)[axis] ?? 'pp') === 'pp'),
    leans: xy !== 0 || xz !== 0 || yz !== 0,
  };
}

function readAtoms(
  file: TextFile,
  names: readonly string[],
  count: number,
  { origin, size }: Bounds,
  labels: Labels,
): Pick<PointFrame, 'kinds' | 'id' | 'positions' | 'unwrapped'> {
  const suffix =
    SUFFIXES.find((ending) => names.includes(`x${ending}`) && names.includes(`y${ending}`)) ??
    file.fail('It has no columns x and y, plain, scaled or unwrapped');
  const coordinates = AXES.map((axis) => names.indexOf(axis + suffix));
  const images = AXES.map((axis) => (suffix.endsWith('u') ? -1 : names.indexOf(`i${axis}`)));
  const label = LABEL_COLUMNS.map((name) => names.indexOf(name)).find((column) => column >= 0);
  const idColumn = names.indexOf('id');
  const { kinds, id, positions } = pointColumns(count);
  for (let atom = 0; atom < count; atom++) {
    const words = file.words(names.length);
    kinds[atom] = labels.numberOf(label === undefined ? 1 : words[label]);
    id[atom] = idColumn < 0 ? atom + 1 : file.real(words[idColumn]);
    for (let axis = 0; axis < 3 && coordinates[axis] >= 0; axis++) {
      const given = file.real(words[coordinates[axis]]);
      const image = images[axis] < 0 ? 0 : file.real(words[images[axis]]);
      positions[3 * atom + axis] =
        (suffix.startsWith('s') ? given * size[axis] : given - origin[axis]) + image * size[axis];
    }
  }
  return { kinds, id, positions, unwrapped: suffix.endsWith('u') || images[0] >= 0 };
}
