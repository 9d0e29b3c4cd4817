import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { eigenpairsOf, matrixOf } from '../../../engine/numerics/dense.js';
import { dot, sumOf } from '../../../engine/numerics/vectors.js';
import type { SpeciesList } from '../../species.js';

const byPair = z.record(z.string(), z.number()).default({});

export const solutionOptions = z.object({
  temperature: z.number().positive().describe('θ.'),
  interactions: byPair.describe('χ for pairs of species, as "A-B: 1". The default is 0.'),
  gradientEnergy: z.number().positive().describe('γ.'),
  mobilities: byPair.describe('−L for pairs of species. The default is 1 over the number of species.'),
});

/** A regular solution: Ψ = θ Σ uᵢ ln uᵢ + ½ uᵀχu, with a gradient energy, and a mobility matrix whose rows add up to 0. */
export class RegularSolution {
  readonly temperature: number;
  readonly gradientEnergy: number;
  readonly interactions: number[][];
  readonly mobility: number[][];
  /** The eigenvalues of that, in rising order. */
  readonly mobilities: number[];

  constructor(species: SpeciesList, options: z.output<typeof solutionOptions>) {
    const pairs = (key: 'interactions' | 'mobilities', fallback: number): number[][] => {
      const matrix = matrixOf(species.count, (row, column) => (row === column ? 0 : fallback));
      for (const [name, value] of Object.entries(options[key])) {
        const [first, second] = species.pairOf(name, key, name);
        if (first === second) throw new InputError('Name two different species.', [key, name]);
        matrix[first][second] = matrix[second][first] = value;
      }
      return matrix;
    };
    ({ temperature: this.temperature, gradientEnergy: this.gradientEnergy } = options);
    this.interactions = pairs('interactions', 0);
    this.mobility = pairs('mobilities', 1 / species.count).map((row, own) =>
      row.map((value, other) => (other === own ? sumOf(row) : -value)),
    );
    this.mobilities = eigenpairsOf(this.mobility).map(({ value }) => value);
    if (this.mobilities[0] < -1e-12 * Math.abs(this.mobilities[species.count - 1])) {
      throw new InputError('With these, some mixture would flow up its potential. Raise the negative ones.', [
        'mobilities',
      ]);
    }
  }

  /** The logarithm of each species' activity coefficient. */
  logCoefficients(fractions: readonly number[]): number[] {
    const fields = this.interactions.map((row) => dot(row, fractions));
    const excess = dot(fields, fractions) / 2;
    return fields.map((field) => (field - excess) / this.temperature);
  }
}
