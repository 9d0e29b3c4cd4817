// The exports that are text, with a line for each site or particle of each frame.
import { AXES } from '../../../engine/space/geometry.js';
import { csvLine } from '../../../engine/storage/csv.js';
import type { Scene } from '../../library/stored-run.js';
import { atomsOf, decimal } from './atoms.js';

const ELEMENTS =
  `H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Tc
  Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac
  Th Pa U Np Pu`.split(/\s+/);

function columnName(field: string): string {
  return field.replace(/[^\p{L}\d_]/gu, '_');
}

/** Readers want chemical elements as `species`. Unless all the names are such, those stand in, and `name` has the real ones. */
export function* extendedXyz(scenes: Iterable<Scene>): Generator<string> {
  for (const { time, view, fields } of scenes) {
    const { count, size, tilt, periodic, species, idOf, positionOf, imageOf } = atomsOf(view);
    const symbols = view.names.every((name) => ELEMENTS.includes(name)) ? view.names : ELEMENTS;
    const properties = [
      'species:S:1:pos:R:3:name:S:1:id:I:1:image:I:3',
      ...Object.keys(fields).map((field) => `${columnName(field)}:R:1`),
    ];
    const cell = [size[0], 0, 0, tilt, size[1], 0, 0, 0, size[2]];
    yield `${count}\nLattice="${cell.join(' ')}" Properties=${properties.join(':')} Time=${time} pbc="${periodic.map((wraps) => (wraps ? 'T' : 'F')).join(' ')}"\n`;
    const columns = Object.values(fields);
    for (let atom = 0; atom < count; atom++) {
      const cells = [
        symbols[species[atom]],
        ...positionOf(atom).map(decimal),
        view.names[species[atom]],
        idOf(atom),
        ...imageOf(atom),
        ...columns.map((column) => column[atom]),
      ];
      yield `${cells.join(' ')}\n`;
    }
  }
}

/** Types count from 1, in the order of the species. */
export function* lammpsDump(scenes: Iterable<Scene>): Generator<string> {
  for (const { time, step, view, fields } of scenes) {
    const { count, dimensions, size, tilt, periodic, species, idOf, positionOf, imageOf } = atomsOf(view);
    const boundaries = periodic.map((wraps, axis) => (wraps || axis >= dimensions ? 'pp' : 'ff')).join(' ');
    // A leaning cell is given by the upright box around it, and its tilts.
    const bounds = [
      [Math.min(0, tilt), size[0] + Math.max(0, tilt), tilt],
      [0, size[1], 0],
      dimensions === 2 ? [-0.5, 0.5, 0] : [0, size[2], 0],
    ];
    yield `ITEM: TIME\n${time}\nITEM: TIMESTEP\n${step}\nITEM: NUMBER OF ATOMS\n${count}\nITEM: BOX BOUNDS ${tilt ? 'xy xz yz ' : ''}${boundaries}\n`;
    for (const bound of bounds) yield `${bound.slice(0, tilt ? 3 : 2).join(' ')}\n`;
    yield `ITEM: ATOMS ${['id type x y z ix iy iz', ...Object.keys(fields).map(columnName)].join(' ')}\n`;
    const columns = Object.values(fields);
    for (let atom = 0; atom < count; atom++) {
      yield `${[idOf(atom), species[atom] + 1, ...positionOf(atom).map(decimal), ...imageOf(atom), ...columns.map((column) => column[atom])].join(' ')}\n`;
    }
  }
}

/** Sites have their lattice coordinates, cells their centres, and particles their positions, not wrapped. */
export function* longTable(scenes: Iterable<Scene>): Generator<string> {
  let headed = false;
  for (const { time, view, fields } of scenes) {
    const { count, dimensions, idOf, positionOf } = atomsOf(view);
    if (!headed) yield csvLine(['time', 'id', 'species', ...AXES.slice(0, dimensions), ...Object.keys(fields)]);
    headed = true;
    const columns = Object.values(fields);
    for (let row = 0; row < count; row++) {
      const place =
        view.kind === 'grid'
          ? view.spacing
            ? positionOf(row).map(decimal)
            : view.lattice.coordinates(row)
          : [view.x[row], view.y[row], view.z[row]];
      yield csvLine([
        time,
        idOf(row),
        view.names[view.species[row]],
        ...place.slice(0, dimensions),
        ...columns.map((column) => column[row]),
      ]);
    }
  }
}
