import { InputError } from '../../../engine/errors.js';
import { sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { defineSystem, type SystemContext } from '../../../engine/schedule/system.js';
import { GAS_CONSTANT } from '../../constants.js';
import { FixedStepSolver } from '../../fixed-steps.js';
import { type Condition, Conditions } from '../../growth/conditions.js';
import { outcome, quantity, type Values } from '../../readings.js';
import { requireUnchanged } from '../../steady.js';
import { momentsOf, type Sizes } from '../sizes.js';
import { Cohorts, type Newcomers } from './cohorts.js';
import { type CrystallizerOptions, crystallizerOptions, fragmentSizes, growthClasses } from './kinetics.js';

const SEED_SIZES = 20;
const FRAGMENT_STEPS = 10;
/** No part of a step takes up more than this share of the excess of solute, or grows a crystal by more than so many size steps. */
const LARGEST_SHARE = 0.1;
const LONGEST_GROWTH = 5;
/** A solution this far below saturation would visibly dissolve its crystals. */
const UNDERSATURATED = 0.02;
const MOST_COHORTS = 2e6;

interface Saved {
  /** w + M. */
  total: number;
  /** ∫Ḡ dt. */
  growth: number;
  /** By family: the place of its newest cohorts, and the growth at which they were opened. */
  open: { nucleus?: [number, number]; fragment?: [number, number] };
  peak: [supersaturation: number, time: number];
  least: number;
}

/** A cooled batch in which crystals nucleate, grow at scattered rates and chip. All amounts are for a kg of water. */
class Crystallizer extends FixedStepSolver<CrystallizerOptions> {
  readonly timeUnit = 's';
  readonly readings = {
    values: {
      temperature: quantity('Of the batch', 'K'),
      concentration: quantity('w: dissolved salt', 'kg/kg'),
      supersaturation: quantity('σ'),
      crystalMass: quantity('M', 'kg/kg'),
      crystalCount: quantity('Crystals', '1/kg', { log: true }),
      meanSize: quantity('By number', 'm'),
      sizeSpread: quantity('The standard deviation of the sizes, by number', 'm'),
      weightMeanSize: quantity('L₄₃', 'm'),
      finesFraction: quantity('By mass'),
      peakSupersaturation: outcome('The greatest σ so far'),
      peakTime: outcome('When that was', 's'),
    },
  };
  readonly sizes: Sizes;
  protected readonly method = 'crystallizer: cohorts, by the midpoint rule';
  private readonly cohorts: Cohorts;
  private readonly nuclei: Newcomers;
  /** With their shares of all fragments. */
  private readonly fragments: Newcomers;
  /** Σ share × size³ of those. */
  private readonly fragmentCube: number;
  private laws!: Record<'temperature' | 'solubility', Condition> & { held?: Condition };
  private state: Saved;
  private shapes?: unknown;

  constructor(context: SystemContext<CrystallizerOptions>) {
    super(context, ['concentration', 'density', 'shapeFactor', 'seeds', 'classes']);
    const { concentration, seeds, nuclei, fragments, classes } = context.options;
    this.cohorts = new Cohorts(context);
    this.sizes = { population: this.cohorts.population, sizeUnit: 'm', countUnit: '1/kg', power: 3 };
    this.nuclei = growthClasses(nuclei, classes).map(([multiplier, weight]) => [0, weight, multiplier]);
    this.fragments = fragmentSizes(fragments).flatMap(([size, share]) =>
      growthClasses(fragments, classes).map(
        ([multiplier, weight]) => [size, share * weight, fragments.slowing * multiplier] as const,
      ),
    );
    this.fragmentCube = sumOf(this.fragments.map(([size, share]) => share * size ** 3));
    this.state = { total: concentration + seeds.mass, growth: 0, open: {}, peak: [0, 0], least: 0 };
    if (seeds.largest < seeds.smallest) throw new InputError('It must be at least "smallest".', ['seeds', 'largest']);
  }

  /** The mass of a crystal over the cube of its size. */
  private get heft(): number {
    return this.context.options.density * this.context.options.shapeFactor;
  }

  override onFirstState(): void {
    const { seeds, classes } = this.context.options;
    const sizes = upTo(SEED_SIZES).map(
      (nth) => seeds.smallest + ((nth + 0.5) * (seeds.largest - seeds.smallest)) / SEED_SIZES,
    );
    const each = seeds.mass / (this.heft * sumOf(sizes.map((size) => size ** 3)));
    if (each > 0)
      this.cohorts.add(
        'seed',
        sizes.flatMap((size) =>
          growthClasses(seeds, classes).map(([multiplier, weight]) => [size, each * weight, multiplier] as const),
        ),
      );
    this.note(0);
  }

  readValues({ time }: { time: number }): Values {
    const { population, entities } = this.cohorts;
    const [count, sizes, squares, cubes, fourths] = momentsOf(population, entities, 4);
    const fines = momentsOf(
      population,
      entities.filter((entity) => population.component.size[entity] < this.context.options.finesSize),
      3,
    )[3];
    const excess = this.excessAt(time, this.heft * cubes);
    return {
      temperature: this.laws.temperature(time),
      concentration: (1 + excess) * this.laws.solubility(time),
      supersaturation: Math.max(0, excess),
      crystalMass: this.heft * cubes,
      crystalCount: count,
      meanSize: sizes / count,
      sizeSpread: Math.sqrt(Math.max(0, squares / count - (sizes / count) ** 2)),
      weightMeanSize: fourths / cubes,
      finesFraction: fines / cubes,
      peakSupersaturation: this.state.peak[0],
      peakTime: this.state.peak[1],
    };
  }

  warnings(): string[] {
    const { least } = this.state;
    return least < -UNDERSATURATED
      ? [
          `The solution was ${(-100 * least).toPrecision(2)} % below saturation with crystals in it. The model does not dissolve them.`,
        ]
      : [];
  }

  save(): Saved {
    return this.state;
  }

  restore(state: Saved): void {
    this.state = state;
    this.cohorts.forget();
  }

  protected setUp(options: CrystallizerOptions): void {
    const { nuclei, fragments } = options;
    const shapes = [nuclei.shape, nuclei.fastest, { ...fragments, rate: 0 }];
    this.shapes ??= shapes;
    requireUnchanged(
      this.shapes,
      shapes,
      'fragments',
      'Beside their rates, what describes the nuclei and the fragments',
    );
    const conditions = new Conditions(options);
    const held =
      options.heldSupersaturation === undefined
        ? undefined
        : conditions.schedule(options.heldSupersaturation, 'nonnegative', 'heldSupersaturation');
    this.laws = {
      temperature: conditions.temperature,
      solubility: conditions.material(options.solubility, 'positive', 'solubility'),
      held,
    };
  }

  protected takeSteps(done: number): number {
    const end = this.timeAfter(done + 1);
    for (let left = this.step; left > 0; ) {
      const time = end - left;
      const [cubes, slope] = this.cohorts.cubesAfter(0);
      const { speed, wear, supersaturation } = this.ratesAt(time, this.heft * cubes);
      const uptake = this.laws.held
        ? 0
        : (this.heft * slope * speed) / (supersaturation * this.laws.solubility(time)) || 0;
      const part =
        left /
        this.partsOf(
          left,
          Math.min(LARGEST_SHARE / (uptake + wear), (LONGEST_GROWTH * this.context.options.sizeStep) / speed),
        );
      this.move(time, part, speed);
      left -= part;
    }
    this.note(end);
    return 1;
  }

  /** w/w_eq − 1. */
  private excessAt(time: number, mass: number): number {
    return this.laws.held?.(time) ?? (this.state.total - mass) / this.laws.solubility(time) - 1;
  }

  /** The mean growth rate, the nuclei born, and the rate at which sizes wear down. */
  private ratesAt(time: number, mass: number): Record<'supersaturation' | 'speed' | 'births' | 'wear', number> {
    const { growth, nuclei, fragments, water, shapeFactor } = this.context.options;
    const supersaturation = Math.max(0, this.excessAt(time, mass));
    return {
      supersaturation,
      speed:
        growth.constant *
        supersaturation ** growth.order *
        Math.exp(-growth.activation / (GAS_CONSTANT * this.laws.temperature(time))),
      births:
        time >= nuclei.from
          ? (nuclei.rate * (1 + nuclei.secondary * mass) * supersaturation ** nuclei.order) / water
          : 0,
      wear: (shapeFactor * this.fragmentCube * fragments.rate * supersaturation ** 2 * mass) / 3,
    };
  }

  /** What the crystals lose by wear, the fragments have. Newcomers are taken as born half way through. */
  private move(time: number, length: number, firstSpeed: number): void {
    const { cohorts, state } = this;
    const { speed, births, wear } = this.ratesAt(
      time + length / 2,
      this.heft * cohorts.cubesAfter((firstSpeed * length) / 2)[0],
    );
    const growth = speed * length;
    const chipped = cohorts.grow(growth, Math.exp(-wear * length)) / this.fragmentCube;
    const born = (newcomers: Newcomers, count: number): Newcomers =>
      newcomers.map(([size, share, multiplier]) => [size + (multiplier * growth) / 2, share * count, multiplier]);
    state.growth += growth;
    if (births > 0) this.admit('nucleus', born(this.nuclei, births * length), 1, 1);
    if (chipped > 0) this.admit('fragment', born(this.fragments, chipped), FRAGMENT_STEPS, 3);
  }

  private admit(family: 'nucleus' | 'fragment', newcomers: Newcomers, sizeSteps: number, power: number): void {
    const { state, cohorts } = this;
    const [first, opened] = state.open[family] ?? [0, Number.NEGATIVE_INFINITY];
    if (state.growth - opened < sizeSteps * this.context.options.sizeStep) cohorts.merge(first, newcomers, power);
    else state.open[family] = [cohorts.add(family, newcomers), state.growth];
    if (cohorts.entities.length > MOST_COHORTS)
      throw new InputError(`There are more than ${MOST_COHORTS} cohorts. Make it larger, or use fewer classes.`, [
        'sizeStep',
      ]);
  }

  private note(time: number): void {
    const { state } = this;
    const [cubes] = this.cohorts.cubesAfter(0);
    const excess = this.excessAt(time, this.heft * cubes);
    if (excess > state.peak[0]) state.peak = [excess, time];
    if (cubes > 0) state.least = Math.min(state.least, excess);
  }
}

export const crystallizer = defineSystem({
  name: 'crystallizer',
  role: 'dynamics',
  description: 'A cooled batch in which crystals nucleate, grow at scattered rates, and chip into fragments.',
  options: crystallizerOptions,
  create: (context) => new Crystallizer(context),
});
