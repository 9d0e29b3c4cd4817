// The rows of a tile that hold a pass's anchors.
import { address, word } from '../../../../engine/parallel/kernel/records';
import { Job, Pass, Pattern, ROW_ENTRY_BYTES, RUN_LIST_WORDS } from '../layout';
import { column, slotRow } from './places';
import { refreshGhosts } from './rows';

export function runList(pass: usize, stagger: i32): usize {
  return pass + 4 * (Pass.Runs + RUN_LIST_WORDS * stagger);
}

/** Lists the tile's rows that hold anchors, each as its entry in the row table and its runs. Returns the list's end. */
export function listRows(job: usize, pass: usize, firstRow: i32, endRow: i32, list: usize): usize {
  const pattern = address(pass, Pass.Subject);
  const sizeY = word(job, Job.SizeY);
  const staggerY = address(pattern, Pattern.StaggerY);
  const originY = word(pass, Pass.OriginY);
  let end = list;
  for (let z = firstRow / sizeY; z * sizeY < endRow; z++) {
    const layerStagger = staggerAt(
      address(pattern, Pattern.StaggerZ),
      z,
      word(pass, Pass.OriginZ),
      word(job, Job.SizeZ),
    );
    if (layerStagger < 0) continue;
    const layer = address(job, Job.RowTable) + z * word(job, Job.RowTableLayer);
    const endY = min(sizeY, endRow - z * sizeY);
    for (let y = max(0, firstRow - z * sizeY); y < endY; y++) {
      const rowStagger = inline.always(staggerAt(staggerY, y, originY, sizeY));
      if (rowStagger < 0) continue;
      store<usize>(end, layer + 4 * y);
      store<usize>(end, runList(pass, rowStagger ^ layerStagger), 4);
      end += ROW_ENTRY_BYTES;
    }
  }
  return end;
}

function staggerAt(staggers: usize, position: i32, origin: i32, size: i32): i32 {
  return load<i8>(staggers + <usize>(position - origin + (position < origin ? size : 0)));
}

/** Whether one of the runs ends at the row's last site. */
function reachesEnd(runs: usize, sizeX: i32): bool {
  for (let run = runs; word(run, 1) > 0; run += 8) {
    if (word(run, 0) + 4 * (word(run, 1) - 1) === sizeX - 1) return true;
  }
  return false;
}

/** A swap across the periodic seam wrote to a ghost. Carries that to the real site, then renews the ghosts. */
export function mendSeam(job: usize, pass: usize, rows: usize, endOfRows: usize, plane: i32): void {
  const pattern = address(pass, Pass.Subject);
  const sizeX = word(job, Job.SizeX);
  const alongX = word(pattern, Pattern.PartnerX) === 1;
  const evenCrosses = alongX && reachesEnd(runList(pass, 0), sizeX);
  const oddCrosses = alongX && reachesEnd(runList(pass, 1), sizeX);
  for (let row = rows; row < endOfRows; row += ROW_ENTRY_BYTES) {
    const anchorRow = load<usize>(address(row, 0)) + plane;
    const partnerRow = slotRow(pattern, address(row, 0), 1) + plane;
    const crosses = address(row, 1) === runList(pass, 0) ? evenCrosses : oddCrosses;
    if (crosses) store<u8>(partnerRow, load<u8>(partnerRow + column(job, sizeX)));
    inline.always(refreshGhosts(job, anchorRow));
    if (partnerRow !== anchorRow) inline.always(refreshGhosts(job, partnerRow));
  }
}
