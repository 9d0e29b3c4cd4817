import { address, real, setWord, word } from '../../parallel/kernel/records';
import { Points } from '../layout';

/** A coordinate in fixed-point units, before it is wrapped. */
export function unitsOf(points: usize, axis: i32, coordinate: f64): i64 {
  return <i64>nearest<f64>(coordinate * real(points, Points.PerLength + 2 * axis));
}

/** Brings the points from `first` to `end` up to date with their columns. */
export function readColumns(points: usize, first: i32, end: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    const column = address(points, Points.Columns + axis);
    const coordinates = address(points, Points.Axes + axis);
    for (let point = first; point < end; point++) {
      setWord(coordinates, point, <i32>unitsOf(points, axis, real(column, 2 * point)));
    }
  }
  const labels = address(points, Points.Labels);
  const bits = address(points, Points.Bits);
  for (let point = first; point < end; point++) {
    const label = <i32>load<u8>(labels + point);
    setWord(bits, point, (<i32>(label < 32)) << label);
  }
}

export function coordinateOf(points: usize, axis: i32, point: i32): i32 {
  return word(address(points, Points.Axes + axis), point);
}
