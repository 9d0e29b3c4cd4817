// A nonsolvent (1), a solvent (2) and a polymer (3). A composition is the volume fractions of the first two.
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { solveSystem } from '../../../engine/numerics/newton.js';
import { bisect, lastUpTo } from '../../../engine/numerics/roots.js';
import { dot, sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { functionOption, readFunction } from '../../../engine/scenario/function.js';
import { inUnit } from '../../../engine/scenario/options.js';

/** Tie lines are followed in steps of the bath's solvent fraction, until the film's side has less polymer than this. */
const TIE_STEP = 0.002;
const LEANEST = 0.02;

const three = (unit: string): z.ZodArray<z.ZodNumber> => z.array(inUnit(unit, z.number().positive())).length(3);

export const mixtureOptions = z.object({
  densities: three('g/cm³').describe('Of the pure nonsolvent, solvent and polymer.'),
  molarMasses: three('g/mol').describe('Of the same three.'),
  interactions: z.array(z.number()).length(3).describe('χ₁₂, χ₁₃ and χ₂₃.'),
  frictions: z
    .array(functionOption(['p'], { value: 'cm²/s' }))
    .length(3)
    .describe("V₂/ζ₁₂, V₃/ζ₁₃ and V₃/ζ₂₃, as functions of the polymer's volume fraction."),
});

export type Composition = readonly [number, number] | Float64Array;

/** Flory and Huggins's potentials, with friction between each pair. */
export class CastingMixture {
  /** V₁/V₂ and V₁/V₃. */
  private readonly solventRatio: number;
  private readonly polymerRatio: number;
  private readonly frictions: ((polymer: number) => number)[];
  private knownTies?: { baths: number[]; films: number[][] };

  constructor(private readonly options: z.output<typeof mixtureOptions>) {
    const volumes = options.molarMasses.map((mass, nth) => mass / options.densities[nth]);
    [this.solventRatio, this.polymerRatio] = [volumes[0] / volumes[1], volumes[0] / volumes[2]];
    this.frictions = options.frictions.map((given, nth) => {
      const { at, uses } = readFunction(given, ['p'], ['frictions', nth]);
      const checked = (polymer: number): number => {
        const value = at([polymer]);
        if (value > 0) return 1 / value;
        throw new InputError(`It is ${value} at p = ${polymer.toPrecision(3)}. Keep it above 0.`, ['frictions', nth]);
      };
      const constant = uses('p') ? 0 : checked(0);
      return constant ? () => constant : checked;
    });
  }

  fromMasses([first, second]: readonly number[]): [number, number] {
    const volumes = [first, second, 1 - first - second].map((mass, nth) => mass / this.options.densities[nth]);
    return [volumes[0] / sumOf(volumes), volumes[1] / sumOf(volumes)];
  }

  /** The mass fractions of all three. */
  massesOf([first, second]: Composition): number[] {
    const masses = [first, second, 1 - first - second].map((volume, nth) => volume * this.options.densities[nth]);
    return masses.map((mass) => mass / sumOf(masses));
  }

  densityOf([first, second]: Composition): number {
    return dot([first, second, 1 - first - second], this.options.densities);
  }

  /** μ − ln φ of the nonsolvent and the solvent, over RT. */
  excesses(first: number, second: number): [number, number] {
    const { solventRatio, polymerRatio } = this;
    const chi = this.options.interactions;
    const polymer = 1 - first - second;
    const crowd = first + solventRatio * second + polymerRatio * polymer;
    return [
      1 - crowd + (chi[0] * second + chi[1] * polymer) * (1 - first) - solventRatio * chi[2] * second * polymer,
      1 -
        crowd / solventRatio +
        ((chi[0] * first) / solventRatio + chi[2] * polymer) * (1 - second) -
        (chi[1] * first * polymer) / solventRatio,
    ];
  }

  /** The determinant of the free energy's Hessian, times φ₁φ₂. It is negative within the spinodal. */
  stability(first: number, second: number): number {
    const { solventRatio, polymerRatio } = this;
    const chi = this.options.interactions;
    const shared = polymerRatio / (1 - first - second);
    const mixed = shared + chi[0] - chi[1] - solventRatio * chi[2];
    return (
      (1 + first * (shared - 2 * chi[1])) * (solventRatio + second * (shared - 2 * solventRatio * chi[2])) -
      first * second * mixed * mixed
    );
  }

  /**
   * The volume fluxes of the first two past the polymer, times the distance between two compositions; and how fast each diffuses.
   * φ∇μ is taken as ∇φ + φ∇(μ − ln φ), which stays finite where a component is absent.
   */
  pastPolymer(low: Composition, high: Composition, fluxes: Float64Array, diffusivities: Float64Array): void {
    const [first, second] = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    const polymer = 1 - first - second;
    const [before, after] = [this.excesses(low[0], low[1]), this.excesses(high[0], high[1])];
    const firstPush = low[0] - high[0] + first * (before[0] - after[0]);
    const secondPush = low[1] - high[1] + second * (before[1] - after[1]);
    const mutual = this.frictions[0](polymer);
    const reverse = mutual / this.solventRatio;
    const firstDrag = second * mutual + polymer * this.frictions[1](polymer);
    const secondDrag = first * reverse + polymer * this.frictions[2](polymer);
    const determinant = firstDrag * secondDrag - first * second * mutual * reverse;
    fluxes[0] = (secondDrag * firstPush + first * mutual * secondPush) / determinant;
    fluxes[1] = (firstDrag * secondPush + second * reverse * firstPush) / determinant;
    diffusivities[0] = secondDrag / determinant;
    diffusivities[1] = firstDrag / determinant;
  }

  /** The binodal's side that is rich in polymer, from the pure nonsolvent on. It is empty if that dissolves the polymer. */
  get binodal(): [number, number][] {
    return this.ties.films.map(([first, ratio], nth) => [first, ratio * this.ties.baths[nth]]);
  }

  /** The solvent fractions of the baths that those are in equilibrium with. */
  get baths(): readonly number[] {
    return this.ties.baths;
  }

  /** The film that is in equilibrium with a bath that has no polymer. It is NaN if there is none. */
  tieLine(bath: number): [number, number] {
    const { baths, films } = this.ties;
    const below = Math.min(lastUpTo(baths, bath), baths.length - 2);
    const guess = films[below].map(
      (own, nth) => own + ((films[below + 1][nth] - own) * (bath - baths[below])) / TIE_STEP,
    );
    const [first, ratio] = (bath <= baths[baths.length - 1] && this.solveTie(bath, guess)) || [Number.NaN, Number.NaN];
    return [first, ratio * bath];
  }

  /** Its side that is rich in polymer, by polymer fraction. */
  get spinodal(): [number, number][] {
    return upTo(199).flatMap((nth): [number, number][] => {
      const liquid = (nth + 1) / 200;
      const along = (first: number): number => this.stability(first, liquid - first);
      const inside = upTo(101)
        .map((step) => (step * liquid) / 100)
        .find((first) => along(first) < 0);
      const first = inside && bisect(along, 0, inside);
      return first ? [[first, liquid - first]] : [];
    });
  }

  /** The unknowns are the film's φ₁, and its φ₂ over the bath's. */
  private solveTie(bath: number, guess: readonly number[]): number[] | undefined {
    const outside = this.excesses(1 - bath, bath);
    return solveSystem(
      ([first, ratio]) => {
        const inside = this.excesses(first, ratio * bath);
        return [Math.log(first / (1 - bath)) + inside[0] - outside[0], Math.log(ratio) + inside[1] - outside[1]];
      },
      guess,
      0.05,
      1e-8,
    );
  }

  private get ties(): { baths: number[]; films: number[][] } {
    if (this.knownTies) return this.knownTies;
    const swollen = bisect((first) => Math.log(first) + this.excesses(first, 0)[0], 1e-9, 1 - LEANEST);
    const films =
      swollen === undefined ? [] : [[swollen, Math.exp(this.excesses(1, 0)[1] - this.excesses(swollen, 0)[1])]];
    for (let nth = 1; nth === films.length && nth * TIE_STEP < 1; nth++) {
      const film = this.solveTie(nth * TIE_STEP, films[nth - 1]);
      if (film && 1 - film[0] - film[1] * nth * TIE_STEP > LEANEST) films.push(film);
    }
    this.knownTies = { films, baths: films.map((_, nth) => nth * TIE_STEP) };
    return this.knownTies;
  }
}
