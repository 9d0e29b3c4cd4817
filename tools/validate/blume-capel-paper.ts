// The paper states these results in words, and its fitted exponents are not available. The windows, and the ranges
// that stand for "about" and "near", are ours.
import { between, type Check, type Comparison, exponentOf } from './check.js';

const LONGEST = 5e6;
const ABOUT = 0.05;
const FROZEN = { reference: 0, tolerance: ABOUT };

function fromPaper(check: string, measured: number, expected: Pick<Comparison, 'reference' | 'tolerance'>): Comparison {
  return { check, provenance: 'paper', measured, ...expected };
}

const withoutSolvent: Check = {
  title: 'coarsening without solvent',
  scale: 'paper',
  async measure(laboratory) {
    const exponentAt = async (beta: number): Promise<number> => {
      const run = await laboratory.runKept(`binary-${beta}`, 'blume-capel', { beta, solvent: 0 }, LONGEST);
      return exponentOf(run, 'interfaceCount', 1e5, LONGEST);
    };
    return [
      fromPaper('interface exponent, no solvent, β = 0.55', await exponentAt(0.55), {
        reference: -1 / 3,
        tolerance: ABOUT,
      }),
      fromPaper('interface exponent, no solvent, β = 1.1', await exponentAt(1.1), FROZEN),
    ];
  },
};

const withSolvent: Check = {
  title: 'coarsening with solvent',
  scale: 'paper',
  async measure(laboratory) {
    const comparisons: Comparison[] = [];
    for (const solvent of [0.2, 0.4, 0.8]) {
      const run = await laboratory.runKept(`solvent-${solvent}`, 'blume-capel', { solvent }, LONGEST);
      const exponent = exponentOf(run, 'domainSize', 1e4, LONGEST);
      comparisons.push(fromPaper(`growth exponent below 1/3, solvent ${solvent}`, exponent, between(0, 1 / 3)));
    }
    const [poor, middling, rich] = comparisons.map(({ measured }) => measured);
    return [
      ...comparisons,
      fromPaper('growth exponent lowest at solvent 0.8', rich, between(0, Math.min(poor, middling))),
    ];
  },
};

const withEvaporation: Check = {
  title: 'coarsening with evaporation',
  scale: 'paper',
  async measure(laboratory) {
    const comparisons: Comparison[] = [];
    for (const [evaporation, until] of [
      [1e-5, 3e6],
      [1e-6, LONGEST],
    ]) {
      const rate = evaporation.toExponential();
      const run = await laboratory.runKept(`evaporation-${rate}`, 'blume-capel', { solvent: 0.8, evaporation }, until);
      const exponent = (from: number, to: number): number =>
        exponentOf(run, 'domainSize', Math.round(from / evaporation), Math.round(to / evaporation));
      comparisons.push(
        fromPaper(
          `growth exponent, α = ${rate}, αt from 0.1 to 2`,
          exponent(0.1, 2),
          between(1 / 3 - ABOUT, 1 / 2 + ABOUT),
        ),
      );
      if (evaporation * until > 20)
        comparisons.push(fromPaper(`growth exponent, α = ${rate}, αt from 10 to 30`, exponent(10, 30), FROZEN));
    }
    return comparisons;
  },
};

export const blumeCapelPaperChecks: readonly Check[] = [withoutSolvent, withSolvent, withEvaporation];
