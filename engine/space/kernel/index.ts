import { address, setWord, word } from '../../parallel/kernel/records';
import { Cells, Points } from '../layout';
import { coordinateOf, readColumns, unitsOf } from './points';
import { find } from './search';
import { sortPoints } from './sort';

export function sortAll(cells: usize, points: usize): void {
  readColumns(points, 0, word(points, Points.Count));
  sortPoints(cells, points);
}

/** Brings one entry up to date with the columns of its point. */
export function update(cells: usize, points: usize, entry: i32, point: i32): void {
  readColumns(points, point, point + 1);
  for (let axis = 0; axis < 3; axis++)
    setWord(address(cells, Cells.Axes + axis), entry, coordinateOf(points, axis, point));
  setWord(address(cells, Cells.Bits), entry, word(address(points, Points.Bits), point));
  setWord(address(cells, Cells.Index), entry, point);
}

export function around(
  cells: usize,
  points: usize,
  found: usize,
  x: f64,
  y: f64,
  z: f64,
  radius: f32,
  mask: i32,
  except: i32,
): i32 {
  return find(
    cells,
    found,
    <i32>unitsOf(points, 0, x),
    <i32>unitsOf(points, 1, y),
    <i32>unitsOf(points, 2, z),
    radius,
    mask,
    except,
    0,
  );
}
