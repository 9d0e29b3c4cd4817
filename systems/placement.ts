import type { Random } from '../engine/random/random.js';

/** Whole numbers that add up to `total`, each within one of its share. The largest remainders round up. */
export function apportion(fractions: readonly number[], total: number): number[] {
  const sum = fractions.reduce((all, fraction) => all + fraction);
  const shares = fractions.map((fraction) => (fraction / sum) * total);
  const counts = shares.map(Math.floor);
  const byRemainder = [...shares.keys()].sort((a, b) => (shares[b] % 1) - (shares[a] % 1));
  const missing = total - counts.reduce((all, count) => all + count);
  for (const index of byRemainder.slice(0, missing)) counts[index]++;
  return counts;
}

/**
 * Deals exactly `counts` of each species to the sites that hold `host`, or to all sites, so that every arrangement is
 * equally likely. Each site in turn draws from what is left, so the counts must add up to the number of those sites.
 */
export function deal(species: Uint8Array, counts: readonly number[], random: Random, host?: number): void {
  const left = Float64Array.from(counts);
  let total = counts.reduce((all, count) => all + count);
  for (let site = 0; site < species.length; site++) {
    if (host !== undefined && species[site] !== host) continue;
    let chosen = 0;
    for (let draw = random.below(total--); draw >= left[chosen]; chosen++) draw -= left[chosen];
    left[chosen]--;
    species[site] = chosen;
  }
}
