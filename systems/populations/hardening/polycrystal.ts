import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { addScaled, dot, sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { inUnit, tableOption } from '../../../engine/scenario/options.js';
import { defineSystem, type SystemContext } from '../../../engine/schedule/system.js';
import { pointOf } from '../../../engine/space/geometry.js';
import type { Population } from '../../../engine/world/population.js';
import { doubles } from '../../fields/grid.js';
import { FixedStepSolver } from '../../fixed-steps.js';
import { outcome, quantity, type Values } from '../../readings.js';
import type { Sizes } from '../sizes.js';
import { compose, deviatorOf, fromEuler, fromUniform, rotationBy, SYSTEMS, tensileAxis } from './crystal.js';
import { precipitatesOf } from './precipitates.js';
import { type Flow, returnMap } from './return-map.js';
import { SlipLaw, slipOptions } from './slip.js';

/** No system slips faster than this many times the rate of strain. */
const FASTEST_SLIP = 4;
const PROOF_STRAIN = 0.002;
/** A grain belongs to a fibre if its axis is within 15° of that direction. */
const IN_FIBRE = Math.cos(Math.PI / 12);

const numbered = (name: string, count: number): string[] => upTo(count).map((nth) => `${name}${nth + 1}`);
const COLUMNS = {
  orientation: ['w', 'x', 'y', 'z'].map((part) => `rotation${part.toUpperCase()}`),
  stress: numbered('deviator', 5),
  edges: numbered('edges', SYSTEMS.length),
  screws: numbered('screws', SYSTEMS.length),
};

const options = slipOptions.extend({
  grains: z.int().min(1).max(1e5).default(200),
  orientations: tableOption
    .default([])
    .describe("A row of Bunge's three angles in degrees for each grain, pulled along z. By default, they are random."),
  grainSize: inUnit('m', z.number().positive())
    .default(2e-5)
    .describe('Their median diameter. Sizes only weigh the grains.'),
  sizeSpread: z.number().min(0).max(3).default(0).describe('The standard deviation of its logarithm.'),
  timeStep: z.number().positive().max(0.01).describe('The strain of one step.'),
});

type Options = z.output<typeof options>;

interface Saved {
  readonly precipitates: Record<string, number>;
  yieldStress: number | null;
}

/** Taylor's model: each grain takes the sample's strain, on its twelve slip systems, and its lattice turns as it does. */
class Polycrystal extends FixedStepSolver<Options> {
  readonly timeUnit = 'strain';
  readonly readings = {
    values: {
      polycrystalStress: quantity('The mean over the grains', 'MPa', { beside: 'stress' }),
      polycrystalYieldStress: outcome('At 0.2 % of plastic strain', 'MPa'),
      stressSpread: quantity('Its standard deviation over the grains', 'MPa'),
      taylorFactor: quantity('The sum of the slips, per strain'),
      dislocationDensity: quantity('On all systems together', '1/m²'),
      fibre111: quantity('The share of the volume whose axis is within 15° of ⟨111⟩'),
      fibre100: quantity('The same for ⟨100⟩'),
    },
  };
  readonly sizes: Sizes;
  protected readonly method = 'polycrystal: backward steps for each grain';
  private readonly grains: Population<Record<string, 'float64'>>;
  private state: Saved = { precipitates: {}, yieldStress: null };

  constructor(context: SystemContext<Options>) {
    super(context, ['grains', 'orientations', 'run']);
    this.grains = context.addPopulation(
      'grain',
      doubles(['size', 'count', 'stress', 'taylorFactor', ...Object.values(COLUMNS).flat()]),
    );
    this.sizes = { population: this.grains, sizeUnit: 'm', power: 3 };
    if (context.options.orientations.some(({ length }) => length !== 3))
      throw new InputError('Give each row three angles.', ['orientations']);
  }

  private get law(): SlipLaw {
    return new SlipLaw({ ...this.context.options, ...this.state.precipitates });
  }

  override onFirstState(): void {
    const { random, options: given } = this.context;
    this.state = { ...this.state, precipitates: precipitatesOf(this.context) };
    for (const nth of upTo(given.orientations.length || given.grains)) {
      const grain = this.grains.spawn(nth + 1);
      const normal = Math.sqrt(2 * random.exponential()) * Math.cos(2 * Math.PI * random.uniform());
      this.write(
        grain,
        COLUMNS.orientation,
        given.orientations[nth] ? fromEuler(given.orientations[nth]) : fromUniform(upTo(3).map(() => random.uniform())),
      );
      this.write(grain, ['size', 'count'], [given.grainSize * Math.exp(given.sizeSpread * normal), 1]);
      for (const names of [COLUMNS.edges, COLUMNS.screws])
        this.write(
          grain,
          names,
          names.map(() => given.startDensity),
        );
    }
  }

  readValues(): Values {
    const { stress, taylorFactor } = this.grains.component;
    const mean = this.mean((grain) => stress[grain]);
    const axisOf = (grain: number): number[] => tensileAxis(this.read(grain, COLUMNS.orientation)).map(Math.abs);
    return {
      polycrystalStress: mean,
      polycrystalYieldStress: this.state.yieldStress ?? Number.NaN,
      stressSpread: Math.sqrt(this.mean((grain) => (stress[grain] - mean) ** 2)),
      taylorFactor: this.mean((grain) => taylorFactor[grain]),
      dislocationDensity: this.mean((grain) => sumOf(this.read(grain, [...COLUMNS.edges, ...COLUMNS.screws]))),
      fibre111: this.mean((grain) => Number(sumOf(axisOf(grain)) / Math.sqrt(3) > IN_FIBRE)),
      fibre100: this.mean((grain) => Number(Math.max(...axisOf(grain)) > IN_FIBRE)),
    };
  }

  save(): Saved {
    return this.state;
  }

  restore(state: Saved): void {
    this.state = state;
  }

  protected setUp(): void {
    this.flowAt(this.law, 0);
  }

  protected takeSteps(done: number): number {
    const { law, state } = this;
    const strain = this.timeAfter(done + 1);
    const flow = this.flowAt(law, strain);
    const meanStress = (): number => this.mean((grain) => this.grains.component.stress[grain]);
    const before = meanStress();
    const fixed = law.soluteStrength + law.orowanStrength(strain);
    for (const grain of this.grains.entities()) this.deform(grain, law, strain, fixed, flow);
    const after = meanStress();
    const [was, is] = [
      strain - this.step - before / law.options.youngsModulus,
      strain - after / law.options.youngsModulus,
    ];
    if (state.yieldStress === null && is >= PROOF_STRAIN)
      state.yieldStress = before + ((after - before) * (PROOF_STRAIN - was)) / (is - was);
    return 1;
  }

  /** Elasticity is taken as isotropic and keeping the volume, with the sample's Young's modulus. */
  private flowAt(law: SlipLaw, strain: number): Flow {
    const rate = law.strainRate(strain);
    const ceiling = Math.max(law.thermalStrength(strain, FASTEST_SLIP * rate), 1e-3 * law.options.obstacleStrength);
    return {
      stiffness: (2 * law.options.youngsModulus) / 3,
      duration: this.step / rate,
      ceiling,
      rateAt: law.flowAt(strain),
    };
  }

  /** Its stress is kept in its own axes. It slips against the forest that it has, and then stores more. */
  private deform(grain: number, law: SlipLaw, strain: number, fixed: number, flow: Flow): void {
    const [orientation, deviator, edges, screws] = Object.values(COLUMNS).map((names) => this.read(grain, names));
    const axis = tensileAxis(orientation);
    const pull = deviatorOf(axis, axis).map((part) => 1.5 * part);
    const total = sumOf(edges) + sumOf(screws);
    const stress = Float64Array.from(deviator);
    const slips = returnMap(
      stress,
      pull.map((part) => part * this.step),
      edges.map((own, nth) => fixed + law.forestStrength(strain, own + screws[nth], total)),
      flow,
    );
    if (!slips)
      throw new InputError(
        `Newton's method did not converge for grain ${this.grains.component.id[grain]} at a strain of ${strain}. Make it shorter.`,
        ['timeStep'],
      );
    const turn = new Float64Array(3);
    for (const [nth, slip] of slips.entries()) {
      const gains = law.storage(edges[nth], screws[nth], total);
      edges[nth] += gains[0] * Math.abs(slip);
      screws[nth] += gains[1] * Math.abs(slip);
      addScaled(turn, slip, SYSTEMS[nth].turn);
    }
    if (!(Math.min(...edges, ...screws) > 0))
      throw new InputError('One step annihilates more dislocations than there are. Make it shorter.', ['timeStep']);
    const turned = compose(orientation, rotationBy(pointOf(turn, 0)));
    for (const [nth, values] of [turned, stress, edges, screws].entries())
      this.write(grain, Object.values(COLUMNS)[nth], values);
    this.write(grain, ['stress', 'taylorFactor'], [dot(stress, pull), sumOf(slips.map(Math.abs)) / this.step]);
  }

  /** By volume. */
  private mean(valueAt: (grain: number) => number): number {
    const grains = this.grains.entities();
    const volumes = grains.map((grain) => this.grains.component.size[grain] ** 3);
    return dot(volumes, grains.map(valueAt)) / sumOf(volumes);
  }

  private read(grain: number, names: readonly string[]): number[] {
    return names.map((name) => this.grains.component[name][grain]);
  }

  private write(grain: number, names: readonly string[], values: ArrayLike<number>): void {
    for (const [nth, name] of names.entries()) this.grains.component[name][grain] = values[nth];
  }
}

export const polycrystal = defineSystem({
  name: 'polycrystal',
  role: 'dynamics',
  description:
    "A tensile test of grains that precipitates harden, each with twelve slip systems, by Taylor's model. Its time is the strain.",
  options,
  create: (context) => new Polycrystal(context),
});
