// Between the world's columns and the sorted copy that Brownian dynamics works on.
import { firstColumn, fourthColumn, secondColumn, thirdColumn } from '../../../engine/parallel/kernel/lanes';
import { address, four, real, setFour, setWord, word } from '../../../engine/parallel/kernel/records';
import { unitsOf } from '../../../engine/space/kernel/points';
import { gather } from '../../../engine/space/kernel/sort';
import { Cells, Points } from '../../../engine/space/layout';
import { List, Motion } from '../brownian/layout';
import { Job, Kind, Law } from '../layout';

/** Moves the columns of the particles from `first` to `end` on to where the copy has them, the short way round. */
export function storePositions(job: usize, first: i32, end: i32): void {
  const points = address(job, Job.Points);
  const entryOf = address(address(job, Job.Cells), Cells.EntryOf);
  for (let axis = 0; axis < 3; axis++) {
    const column = address(points, Points.Columns + axis);
    const coordinates = address(job, Motion.Axes + axis);
    for (let particle = first; particle < end; particle++) {
      const before = unitsOf(points, axis, real(column, 2 * particle));
      const travel = word(coordinates, word(entryOf, particle)) - <i32>before;
      store<f64>(column + 8 * particle, <f64>(before + travel) * real(points, Points.Unit + 2 * axis));
    }
  }
}

/** Fills the copy from `first`, a multiple of 4, to `end`, once the particles have been sorted. */
export function prepare(job: usize, first: i32, end: i32): void {
  const cells = address(job, Job.Cells);
  const index = address(cells, Cells.Index);
  for (let entry = first; entry < end; entry++) {
    const id = <i64>real(address(job, Motion.IdColumn), 2 * word(index, entry));
    setWord(address(job, Motion.Ids), entry, <i32>id);
    setWord(address(job, Motion.Ids + 1), entry, <i32>(id >> 32));
    const species = ctz(word(address(cells, Cells.Bits), entry));
    setWord(address(job, Motion.Spreads), entry, word(address(job, Motion.SpeciesSpreads), species));
  }
  // The lanes that overhang the last particle must stay where they are.
  for (let entry = end; entry % 4 !== 0; entry++) setWord(address(job, Motion.Spreads), entry, 0);

  for (let entry = first; entry < end; entry += 4) {
    const x = four(address(cells, Cells.Axes), entry);
    const y = four(address(cells, Cells.Axes + 1), entry);
    inline.always(setPositions(job, entry, x, y, four(address(cells, Cells.Axes + 2), entry)));
  }
  for (let nth = 0; nth < word(job, Motion.ListCount); nth++) {
    const list = address(address(job, Motion.Lists), nth);
    if (word(address(list, List.Law), Law.Kind) === Kind.Watch) {
      gather(address(list, List.Marks), address(list, List.RankColumn), index, first, end);
    }
  }
}

/** Of four particles, in both of the copy's forms. */
export function setPositions(job: usize, entry: i32, x: v128, y: v128, z: v128): void {
  const positions = address(job, Motion.Positions) + 16 * entry;
  setFour(address(job, Motion.Axes), entry, x);
  setFour(address(job, Motion.Axes + 1), entry, y);
  setFour(address(job, Motion.Axes + 2), entry, z);
  v128.store(positions, firstColumn(x, y, z, z));
  v128.store(positions, secondColumn(x, y, z, z), 16);
  v128.store(positions, thirdColumn(x, y, z, z), 32);
  v128.store(positions, fourthColumn(x, y, z, z), 48);
}
