import { address, word } from '../../../../engine/parallel/kernel/records';
import { Job } from '../layout';

/** Copies so many sites' species from their records to the world's column. Both arrays are padded to whole vectors. */
export function publish(job: usize, column: usize, sites: i32): void {
  const mask = i32x4.splat(word(job, Job.SpeciesMask));
  for (let site = 0; site < sites; site += 8) {
    const records = address(job, Job.Sites) + 8 * site;
    const early = i32x4.shuffle(v128.load(records), v128.load(records, 16), 0, 2, 4, 6);
    const late = i32x4.shuffle(v128.load(records, 32), v128.load(records, 48), 0, 2, 4, 6);
    const pairs = i16x8.narrow_i32x4_u(v128.and(early, mask), v128.and(late, mask));
    v128.store64_lane(column + site, i8x16.narrow_i16x8_u(pairs, pairs), 0);
  }
}
