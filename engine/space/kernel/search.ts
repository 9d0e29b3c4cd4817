// A search has three passes, so that few of its branches depend on the data. The first lists the rows of cells that are in
// range as groups of four entries. The second keeps the groups that have an entry in range, and the third packs those entries.
import { inUnits, lacking, squaredLength } from '../../parallel/kernel/lanes';
import { address, four, setFour, setWord, single, spread, word } from '../../parallel/kernel/records';
import { Cells, Found } from '../layout';

/**
 * Finds the points within a radius of a place whose bits meet the mask, among the entries from `least` on and apart from the
 * point `except`. Returns their number. The vector that overhangs them has no bits, and is far away.
 */
export function find(
  cells: usize,
  found: usize,
  x: i32,
  y: i32,
  z: i32,
  radius: f32,
  mask: i32,
  except: i32,
  least: i32,
): i32 {
  const groups = listGroups(cells, found, x, y, z, radius, least);
  const kept = groups > 0 ? keepInRange(cells, found, groups, x, y, z, radius) : 0;
  const count = kept > 0 ? pack(cells, found, kept, mask, except) : 0;
  setFour(address(found, Found.Bits), count, i32x4.splat(0));
  setFour(address(found, Found.Squared), count, f32x4.splat(f32.MAX_VALUE));
  return count;
}

/** The same around one of the entries, without it. */
export function findNear(cells: usize, found: usize, entry: i32, radius: f32, mask: i32, least: i32): i32 {
  const x = word(address(cells, Cells.Axes), entry);
  const y = word(address(cells, Cells.Axes + 1), entry);
  const z = word(address(cells, Cells.Axes + 2), entry);
  return find(cells, found, x, y, z, radius, mask, word(address(cells, Cells.Index), entry), least);
}

/** The shuffle that moves a set of lanes, given as bits, to the front. */
export function packingOf(found: usize, lanes: i32): v128 {
  return four(address(found, Found.Packing), 4 * lanes);
}

/** A distance in fixed-point units. Half a period each way covers everything. */
function reachAlong(cells: usize, axis: i32, distance: f32): i64 {
  return min<i64>(<i64>(distance * single(cells, Cells.PerLength + axis)), 0x80000000);
}

/** The cell, of so many, at an offset from a coordinate. It is not wrapped. */
function cellAt(coordinate: i32, offset: i64, along: i32): i32 {
  return <i32>((((<i64>(<u32>coordinate) + offset) >> 16) * along) >> 16);
}

function listGroups(cells: usize, found: usize, x: i32, y: i32, z: i32, radius: f32, least: i32): i32 {
  const reach = radius * 1.0001 + single(cells, Cells.Slack);
  const alongX = word(cells, Cells.Along);
  const alongY = word(cells, Cells.Along + 1);
  const alongZ = word(cells, Cells.Along + 2);
  const reachX = reachAlong(cells, 0, reach);
  const reachY = reachAlong(cells, 1, reach);
  const reachZ = reachAlong(cells, 2, reach);
  const lowX = cellAt(x, -reachX, alongX);
  const lowY = cellAt(y, -reachY, alongY);
  const lowZ = cellAt(z, -reachZ, alongZ);
  const acrossX = min(cellAt(x, reachX, alongX) - lowX + 1, alongX);
  const acrossY = min(cellAt(y, reachY, alongY) - lowY + 1, alongY);
  const acrossZ = min(cellAt(z, reachZ, alongZ) - lowZ + 1, alongZ);
  const firstX = wrapped(lowX, alongX);
  const endX = min(firstX + acrossX, alongX);
  const beyond = firstX + acrossX - alongX;

  const starts = address(cells, Cells.Starts);
  let groups = 0;
  for (let layer = lowZ; layer < lowZ + acrossZ; layer++) {
    const plane = starts + 4 * alongX * alongY * wrapped(layer, alongZ);
    if (word(plane, alongX * alongY) <= least) continue;
    for (let line = lowY; line < lowY + acrossY; line++) {
      const row = plane + 4 * alongX * wrapped(line, alongY);
      groups = inline.always(addRow(found, groups, max(word(row, firstX), least), word(row, endX)));
      if (beyond > 0) groups = addRow(found, groups, max(word(row, 0), least), word(row, beyond));
    }
  }
  const sorted = word(cells, Cells.Sorted);
  return sorted === word(cells, Cells.Count) ? groups : addRow(found, groups, sorted, word(cells, Cells.Count));
}

function wrapped(cell: i32, along: i32): i32 {
  return cell + (along & (cell >> 31)) - (along & ((along - 1 - cell) >> 31));
}

/** Lists the entries from `first` to `end`, and returns the new number of groups. */
function addRow(found: usize, groups: i32, first: i32, end: i32): i32 {
  const total = groups + max(0, (end - first + 3) >> 2);
  let firsts = i32x4.add(i32x4.splat(first), i32x4(0, 4, 8, 12));
  let group = groups;
  do {
    setFour(address(found, Found.Firsts), group, firsts);
    setFour(address(found, Found.Ends), group, i32x4.splat(end));
    firsts = i32x4.add(firsts, i32x4.splat(16));
    group += 4;
  } while (group < total);
  return total;
}

/** There must be a group. Those kept have, in place of the end of their row, their lanes that are in range. */
function keepInRange(cells: usize, found: usize, groups: i32, x: i32, y: i32, z: i32, radius: f32): i32 {
  const xs = address(cells, Cells.Axes);
  const ys = address(cells, Cells.Axes + 1);
  const zs = address(cells, Cells.Axes + 2);
  const unitX = spread(cells, Cells.Unit);
  const unitY = spread(cells, Cells.Unit + 1);
  const unitZ = spread(cells, Cells.Unit + 2);
  const firsts = address(found, Found.Firsts);
  const ends = address(found, Found.Ends);
  const distances = address(found, Found.Distances);
  let kept = 0;
  let group = 0;
  do {
    const first = word(firsts, group);
    const squared = squaredLength(
      inUnits(i32x4.sub(four(xs, first), i32x4.splat(x)), unitX),
      inUnits(i32x4.sub(four(ys, first), i32x4.splat(y)), unitY),
      inUnits(i32x4.sub(four(zs, first), i32x4.splat(z)), unitZ),
    );
    const inRow = (1 << min(4, word(ends, group) - first)) - 1;
    const lanes = inRow & i32x4.bitmask(f32x4.lt(squared, f32x4.splat(radius * radius)));
    setWord(firsts, kept, first);
    setWord(ends, kept, lanes);
    setFour(distances, 4 * kept, squared);
    kept += <i32>(lanes !== 0);
  } while (++group < groups);
  return kept;
}

function pack(cells: usize, found: usize, groups: i32, mask: i32, except: i32): i32 {
  let count = 0;
  let group = 0;
  do {
    const first = word(address(found, Found.Firsts), group);
    const index = four(address(cells, Cells.Index), first);
    const bits = four(address(cells, Cells.Bits), first);
    const unwanted = v128.or(lacking(bits, i32x4.splat(mask)), i32x4.eq(index, i32x4.splat(except)));
    const lanes = word(address(found, Found.Ends), group) & ~i32x4.bitmask(unwanted);
    const packing = packingOf(found, lanes);
    setFour(address(found, Found.Index), count, v128.swizzle(index, packing));
    setFour(
      address(found, Found.Squared),
      count,
      v128.swizzle(four(address(found, Found.Distances), 4 * group), packing),
    );
    setFour(address(found, Found.Bits), count, v128.swizzle(bits, packing));
    count += popcnt(lanes);
  } while (++group < groups);
  return count;
}
