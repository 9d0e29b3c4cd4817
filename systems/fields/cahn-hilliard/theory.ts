// What the free energy foretells for the mean composition: the phases at the end, and the waves at the start.
import { InputError } from '../../../engine/errors.js';
import { dense, eigenpairsOf, matrixOf } from '../../../engine/numerics/dense.js';
import { bisect } from '../../../engine/numerics/roots.js';
import { largestMagnitude, rangeOf, upTo } from '../../../engine/numerics/vectors.js';
import { defineSystem, type Quantity, type SystemContext } from '../../../engine/schedule/system.js';
import { splitPhases } from '../../phase-split.js';
import { outcome, quantity } from '../../readings.js';
import { grid } from '../grid.js';
import { CahnHilliard } from './cahn-hilliard.js';
import type { RegularSolution } from './solution.js';

const WAVENUMBERS = 100;

function studyOf(context: SystemContext): {
  columns(description: string): Record<string, Quantity>;
  now(): [RegularSolution, mean: number[]];
} {
  const [model, solver] = [context.model(grid), context.find(CahnHilliard)];
  if (!solver) throw new InputError('It needs "cahn-hilliard" among the systems.');
  return {
    columns: (description) =>
      Object.fromEntries(model.species.names.map((name) => [name, quantity(`${description} ${name}`)])),
    now: () => [solver.solution, model.fractions.map((fraction) => model.volumes.mean(fraction))],
  };
}

export const equilibriumPhases = defineSystem({
  name: 'equilibrium-phases',
  role: 'observer',
  description: 'The phases that the mean composition splits into, if interfaces cost nothing.',
  trigger: { at: 0 },
  create(context) {
    const study = studyOf(context);
    return {
      outputs: {
        values: {
          phaseCount: outcome('Phases at equilibrium'),
          leastEquilibriumFraction: outcome('The least fraction of any species in any of them'),
          greatestEquilibriumFraction: outcome('The greatest'),
        },
        tables: {
          phases: {
            phase: { description: 'Its number', role: 'identity' },
            share: quantity('Of the volume'),
            ...study.columns('Its fraction of'),
          },
        },
      },
      observe(sample) {
        const [solution, mean] = study.now();
        const phases = splitPhases(mean, (fractions) => solution.logCoefficients(fractions));
        const [least, greatest] = rangeOf(phases.flatMap(({ fractions }) => fractions));
        sample.record({
          phaseCount: phases.length,
          leastEquilibriumFraction: least,
          greatestEquilibriumFraction: greatest,
        });
        for (const [nth, { share, fractions }] of phases.entries())
          sample.addRow('phases', [nth + 1, share, ...fractions]);
      },
    };
  },
});

/**
 * The growth rates of waves with k² = q, fastest first, with the changes of composition that they are. They are the eigenvalues
 * of −qL(H + γq), where H is the Hessian of Ψ; and so of the symmetric −q √L (H + γq) √L, among the changes that add up to 0.
 */
function wavesOf(
  { mobility, interactions, temperature, gradientEnergy }: RegularSolution,
  mean: readonly number[],
): (q: number) => { rate: number; direction: number[] }[] {
  const { Matrix } = dense();
  const root = new Matrix(
    eigenpairsOf(mobility)
      .slice(1)
      .map(({ value, vector }) => vector.map((part) => part * Math.sqrt(Math.max(0, value)))),
  );
  return (q) => {
    const stiffness = matrixOf(
      mean.length,
      (row, column) => interactions[row][column] + (row === column ? temperature / mean[row] + gradientEnergy * q : 0),
    );
    return eigenpairsOf(root.mmul(new Matrix(stiffness)).mmul(root.transpose()).to2DArray()).map(
      ({ value, vector }) => {
        const change = Matrix.rowVector(vector).mmul(root).to1DArray();
        const scale = largestMagnitude(change) * Math.sign(change.find((part) => Math.abs(part) > 1e-9) ?? 1);
        return { rate: -q * value, direction: change.map((part) => Number((part / scale).toFixed(9)) + 0) };
      },
    );
  };
}

export const linearStability = defineSystem({
  name: 'linear-stability',
  role: 'observer',
  description: 'Which changes of the mean composition grow, how fast, and at what wavelength.',
  trigger: { at: 0 },
  create(context) {
    const study = studyOf(context);
    const { lengthUnit, species } = context.model(grid);
    const fastest = {
      growthRate: outcome('Of the fastest wave', '1/time'),
      wavelength: outcome('Of the fastest wave', lengthUnit),
    };
    const rates = upTo(species.count - 1).map((nth) => [
      `rate${nth + 1}`,
      quantity(`Growth rate of direction ${nth + 1}`, '1/time'),
    ]);
    return {
      outputs: {
        values: {
          unstableDirections: outcome('Independent changes of composition that grow'),
          fastestGrowthRate: fastest.growthRate,
          fastestWavelength: fastest.wavelength,
        },
        tables: {
          stability: {
            direction: { description: 'Its number', role: 'identity' },
            verdict: quantity('grows or decays'),
            ...fastest,
            ...study.columns('Its change in'),
          },
          'growth-rates': { k: quantity('Wavenumber', `radians per ${lengthUnit}`), ...Object.fromEntries(rates) },
        },
      },
      observe(sample) {
        const [solution, mean] = study.now();
        const waves = wavesOf(solution, mean);
        // No wave with a larger q than this can grow.
        const bound =
          (mean.length * largestMagnitude(solution.interactions.flat()) + solution.temperature) /
          solution.gradientEnergy;
        const branches = rates.map((_, nth) => {
          const rateAt = (q: number): number => waves(q)[nth].rate;
          const edge = rateAt(1e-12 * bound) > 0 ? (bisect(rateAt, 1e-12 * bound, bound) ?? 0) : 0;
          const q =
            edge && (bisect((at) => rateAt(at * (1 + 1e-5)) - rateAt(at * (1 - 1e-5)), 1e-6 * edge, edge) ?? edge / 2);
          return { edge, ...waves(q)[nth], wavelength: (2 * Math.PI) / Math.sqrt(q) };
        });
        for (const [nth, { edge, rate, wavelength, direction }] of branches.entries()) {
          sample.addRow('stability', [
            nth + 1,
            edge ? 'grows' : 'decays',
            edge ? rate : Number.NaN,
            wavelength,
            ...direction,
          ]);
        }
        const [{ edge, rate, wavelength }] = branches;
        sample.record({
          unstableDirections: branches.filter((branch) => branch.edge).length,
          fastestGrowthRate: edge && rate,
          fastestWavelength: wavelength,
        });
        for (const nth of upTo(WAVENUMBERS + 1)) {
          const k = (1.2 * nth * Math.sqrt(edge || bound)) / WAVENUMBERS;
          sample.addRow('growth-rates', [k, ...waves(k * k).map((wave) => wave.rate + 0)]);
        }
      },
    };
  },
});
