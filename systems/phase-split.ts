import { largestMagnitude, sumOf } from '../engine/numerics/vectors.js';

const MOST_ITERATIONS = 20_000;
/** A trial phase keeps this share, so that it can still grow. One with less than the second, or this near another, does not count. */
const SEED_SHARE = 1e-14;
const LEAST_SHARE = 1e-7;
const SAME_COMPOSITION = 1e-4;

export interface Phase {
  readonly share: number;
  readonly fractions: number[];
}

/**
 * The phases that a mixture splits into at equilibrium, by successive substitution. Trial phases start nearly pure, and as the
 * mixture itself. Each species is shared among them in proportion to their size over its activity coefficient there.
 * @param logCoefficients ln(activity/fraction) of each species, in a phase of this composition.
 * @param trials Further compositions to start from.
 */
export function splitPhases(
  overall: readonly number[],
  logCoefficients: (fractions: readonly number[]) => number[],
  trials: readonly number[][] = [],
  converged = 1e-13,
): Phase[] {
  const starts = [
    ...overall.map((_, rich) => overall.map((own, species) => 0.001 * own + 0.999 * Number(species === rich))),
    [...overall],
    ...trials,
  ];
  let phases: Phase[] = starts.map((fractions) => ({ share: 1 / starts.length, fractions }));
  for (let iteration = 0, change = 1; iteration < MOST_ITERATIONS && change > converged; iteration++) {
    const affinities = phases.map(({ fractions }) => logCoefficients(fractions).map((value) => Math.exp(-value)));
    const activities = overall.map(
      (own, species) => own / sumOf(phases.map(({ share }, phase) => share * affinities[phase][species])),
    );
    const next = phases.map(({ share, fractions }, phase): Phase => {
      const amounts = activities.map((activity, species) => activity * affinities[phase][species]);
      const total = sumOf(amounts);
      // Half steps, because strong attraction between species would make whole ones swing.
      return {
        share: Math.max(SEED_SHARE, share * total),
        fractions: amounts.map((amount, species) => (amount / total + fractions[species]) / 2),
      };
    });
    change = largestMagnitude(
      next.flatMap(({ share, fractions }, phase) => [
        Math.max(0, share / phases[phase].share - 1),
        ...fractions.map((own, species) => own - phases[phase].fractions[species]),
      ]),
    );
    phases = merged(next);
  }
  return phases.filter(({ share }) => share > LEAST_SHARE);
}

function merged(phases: readonly Phase[]): Phase[] {
  const distinct: Phase[] = [];
  for (const { share, fractions } of phases) {
    const twin = distinct.findIndex((other) =>
      other.fractions.every((own, species) => Math.abs(own - fractions[species]) < SAME_COMPOSITION),
    );
    if (twin < 0) distinct.push({ share, fractions });
    else distinct[twin] = { ...distinct[twin], share: distinct[twin].share + share };
  }
  return distinct;
}
