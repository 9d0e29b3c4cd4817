import { exp } from '../../../../engine/numerics/elementary';
import { address, word } from '../../../../engine/parallel/kernel/records';
import { scalarKey } from '../../../../engine/random/kernel/sfc64';
import { splitMix, uniformFrom } from '../../../../engine/random/kernel/split-mix';
import { Evaporation, Job, Pass } from '../layout';
import { column, rowEntry } from './places';
import { refreshGhosts } from './rows';
import { setInStrip, speciesInStrip } from './sliced/planes';

/** Hits are counted in lots of at most this mean, so that e^(−mean) does not underflow. */
const LARGEST_MEAN: f64 = 512;

/**
 * One sweep's evaporation in a tile. A Poisson number of hits, `rate` a site on average, land on random sites, and a
 * site of the volatile species changes at its first. So it survives the sweep with probability e^(−rate).
 */
export function evaporate(job: usize, pass: usize, tile: i32, firstRow: i32, endRow: i32): void {
  const rule = address(pass, Pass.Subject);
  const volatile = <i32>load<f64>(rule + 8 * Evaporation.Species);
  const sizeX = word(job, Job.SizeX);
  const rows = endRow - firstRow;
  const strips = word(job, Job.Strips);
  const key = scalarKey(pass + 4 * Pass.Seed, tile);
  // In two dimensions a row is found without a division.
  const isFlat = word(job, Job.SizeZ) === 1;
  const table = address(job, Job.RowTable);
  let draws: u64 = 0;
  for (let mean = load<f64>(rule + 8 * Evaporation.Rate) * rows * sizeX * strips; mean > 0; mean -= LARGEST_MEAN) {
    // Knuth's count: uniform factors are multiplied until their product falls to e^(−mean).
    const limit = exp(-min(mean, LARGEST_MEAN));
    let product = uniformFrom(splitMix(key, draws++));
    for (; product > limit; product *= inline.always(uniformFrom(inline.always(splitMix(key, draws++))))) {
      const place = inline.always(splitMix(key, draws++));
      const number = firstRow + scaled(<u32>place, rows);
      const row = load<usize>(isFlat ? table + 4 * number : rowEntry(job, number));
      const x = scaled(<u32>(place >> 32), sizeX);
      const strip = <i32>place & (strips - 1);
      const site = row + inline.always(column(job, x));
      if ((strips > 1 ? inline.always(speciesInStrip(job, site, strip)) : <i32>load<u8>(site)) !== volatile) continue;
      const successor = chooseSuccessor(rule, uniformFrom(splitMix(key, draws++)));
      if (strips > 1) {
        setInStrip(job, row, x, strip, successor);
      } else {
        store<u8>(site, successor);
        refreshGhosts(job, row);
      }
    }
  }
}

/** 32 random bits as a whole number below `count`. */
function scaled(bits: u32, count: i32): i32 {
  return <i32>((<u64>bits * <u64>count) >> 32);
}

function chooseSuccessor(rule: usize, uniform: f64): i32 {
  let species = 0;
  while (uniform >= load<f64>(rule + 8 * (Evaporation.CumulativeShares + species))) species++;
  return species;
}
