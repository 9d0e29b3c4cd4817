// The sliced working copy. The lattice is cut across y into eight strips, and a byte holds the same site of each strip, a bit apiece.
// A row has two such planes, each laid out as in `rows.ts`: whether the species is at least 1, and whether it is 2.
import { address, word } from '../../../../../engine/parallel/kernel/records';
import { Job, STRIPS } from '../../layout';
import { column } from '../places';
import { packRow, refreshGhosts, unpackRow } from '../rows';

/** Bytes from a row's first plane to its second. */
export function planeBytes(job: usize): i32 {
  return 4 * word(job, Job.QuarterBytes);
}

function rowAt(job: usize, y: i32): usize {
  return load<usize>(address(job, Job.RowTable) + 4 * y);
}

/** Where a row of a strip starts in the world's column. */
function sitesOf(job: usize, y: i32, strip: i32): usize {
  return address(job, Job.Species) + (y + strip * word(job, Job.SizeY)) * word(job, Job.SizeX);
}

/** `line` is working space for both planes, with their sites in order. */
export function slice(job: usize, y: i32, line: usize): void {
  const plane = planeBytes(job);
  const first = sitesOf(job, y, 0);
  const stride = word(job, Job.SizeX) * word(job, Job.SizeY);
  const zeros = i8x16.splat(0);
  const ones = i8x16.splat(1);
  for (let x = 0; x < word(job, Job.SizeX); x += 16) {
    let low = zeros;
    let high = zeros;
    for (let strip = STRIPS - 1; strip >= 0; strip--) {
      // A true comparison is −1, so this shifts one bit in.
      const species = v128.load(first + strip * stride + x);
      low = i8x16.sub(i8x16.add(low, low), i8x16.gt_s(species, zeros));
      high = i8x16.sub(i8x16.add(high, high), i8x16.gt_s(species, ones));
    }
    v128.store(line + x, low);
    v128.store(line + plane + x, high);
  }
  packRow(job, line, rowAt(job, y));
  packRow(job, line + plane, rowAt(job, y) + plane);
}

export function unslice(job: usize, y: i32, line: usize): void {
  const plane = planeBytes(job);
  const sizeX = word(job, Job.SizeX);
  const ones = i8x16.splat(1);
  unpackRow(job, line, rowAt(job, y));
  unpackRow(job, line + plane, rowAt(job, y) + plane);
  for (let strip = 0; strip < STRIPS; strip++) {
    const sites = sitesOf(job, y, strip);
    let x = 0;
    for (; x + 16 <= sizeX; x += 16) {
      const low = v128.and(i16x8.shr_u(v128.load(line + x), strip), ones);
      v128.store(sites + x, i8x16.add(low, v128.and(i16x8.shr_u(v128.load(line + plane + x), strip), ones)));
    }
    for (; x < sizeX; x++) store<u8>(sites + x, speciesInStrip(job, line + x, strip));
  }
}

/** Of the site whose first plane is at this address. */
export function speciesInStrip(job: usize, site: usize, strip: i32): i32 {
  return ((<i32>load<u8>(site) >> strip) & 1) + ((<i32>load<u8>(site + planeBytes(job)) >> strip) & 1);
}

export function setInStrip(job: usize, row: usize, x: i32, strip: i32, species: i32): void {
  for (let level = 0; level < 2; level++) {
    const plane = row + level * planeBytes(job);
    const site = plane + column(job, x);
    store<u8>(site, (<i32>load<u8>(site) & ~(1 << strip)) | ((<i32>(species > level)) << strip));
    refreshGhosts(job, plane);
  }
}

/** Beyond either end of a strip lies the next one, so the rows there are ghosts: copies, with their bits turned by one. */
export function fetchGhostRows(job: usize, firstRow: i32, endRow: i32): void {
  const height = word(job, Job.SizeY);
  if (firstRow === 0) copyTurned(job, height - 1, -1, 1);
  if (endRow < height) return;
  copyTurned(job, 0, height, STRIPS - 1);
  copyTurned(job, 1, height + 1, STRIPS - 1);
}

/** For after a pass whose swaps reached into the ghost row. */
export function returnGhostRow(job: usize): void {
  copyTurned(job, word(job, Job.SizeY), 0, 1);
}

function copyTurned(job: usize, fromY: i32, toY: i32, leftwards: i32): void {
  const from = rowAt(job, fromY);
  const to = rowAt(job, toY);
  const raised = i8x16.splat(<i8>(0xff << leftwards));
  for (let at = 0, end = 2 * planeBytes(job); at < end; at += 16) {
    const bits = v128.load(from + at);
    v128.store(to + at, v128.bitselect(i16x8.shl(bits, leftwards), i16x8.shr_u(bits, STRIPS - leftwards), raised));
  }
}
