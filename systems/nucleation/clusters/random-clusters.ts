import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { justAfter } from '../../../engine/schedule/clock.js';
import { defineSystem, type Effort, type System, type SystemContext } from '../../../engine/schedule/system.js';
import type { Population } from '../../../engine/world/population.js';
import { steady } from '../../steady.js';
import { FiniteSolution } from './finite-solution.js';
import { materialOptions, ratesOf, signatureOf, soluteOption } from './rates.js';

/** Up to a fifth of them may be clusters at once, and each of those is an entity. */
const MOST_ATOMS = 2e7;
const EVENTS_BETWEEN_CLOCK_READINGS = 4096;
const FIELDS = { size: 'float64', born: 'float64', slot: 'int32' } as const;

const options = materialOptions.extend({
  ...soluteOption,
  volume: z.number().positive().describe('As the number of monomers that saturate it.'),
});

interface Saved {
  readonly monomers: number;
  readonly births: number;
  /** The time of the next event, and the rates that it was drawn for. */
  readonly next: number;
  readonly material: string;
}

/** The stochastic twin of cluster dynamics. Each cluster is an entity. */
export class RandomClusters implements System {
  readonly independent = true;
  readonly clusters: Population<typeof FIELDS>;
  readonly volume: number;
  state: Saved;
  private readonly requireSteady: () => void;
  private solution?: FiniteSolution;
  private events = 0;

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    const { solute, volume } = context.options;
    const monomers = Math.round(solute * volume);
    if (monomers < 2 || monomers > MOST_ATOMS)
      throw new InputError(`It would hold ${monomers} atoms. Choose one that holds from 2 to ${MOST_ATOMS}.`, [
        'volume',
      ]);
    this.requireSteady = steady(context, ['solute', 'volume']);
    this.clusters = context.addPopulation('cluster', FIELDS);
    this.volume = volume;
    this.state = { monomers, births: 0, next: 0, material: '' };
  }

  configure(): void {
    this.requireSteady();
    ratesOf(this.context.options, 1);
  }

  advance(from: number, to: number, deadline: number): number {
    const { random, options } = this.context;
    const material = signatureOf(options);
    const isSame = material === this.state.material;
    const solution = (isSame && this.solution) || this.load();
    let next = isSame ? this.state.next : from + random.exponential() / solution.totalRate;
    let end = to;
    while (next <= end) {
      solution.fire(random, next);
      if (++this.events % EVENTS_BETWEEN_CLOCK_READINGS === 0 && performance.now() >= deadline)
        end = Math.min(end, justAfter(next));
      next += random.exponential() / solution.totalRate;
    }
    this.publish(solution);
    this.solution = solution;
    this.state = { monomers: solution.monomers, births: solution.births, next, material };
    return end;
  }

  effort(): Effort {
    return { work: this.events, unit: 'events', path: 'random-clusters: one event at a time' };
  }

  save(): Saved {
    return this.state;
  }

  restore(state: Saved): void {
    [this.state, this.solution] = [state, undefined];
  }

  private load(): FiniteSolution {
    const { id, size, born, slot } = this.clusters.component;
    const entities = this.clusters.entities().sort((a, b) => slot[a] - slot[b]);
    const clusters = entities.map((entity) => ({ id: id[entity], born: born[entity], size: size[entity] }));
    return new FiniteSolution(this.context.options, this.volume, this.state.monomers, this.state.births, clusters);
  }

  /** Most dimers live and die within a batch, and never become entities. */
  private publish(solution: FiniteSolution): void {
    const { clusters } = this;
    const { component } = clusters;
    const unclaimed = new Map(clusters.entities().map((entity) => [component.id[entity], entity]));
    for (const [slot, { id, born, size }] of solution.clusters.entries()) {
      const entity = unclaimed.get(id) ?? clusters.spawn(id);
      unclaimed.delete(id);
      [component.size[entity], component.born[entity], component.slot[entity]] = [size, born, slot];
    }
    for (const entity of unclaimed.values()) clusters.remove(entity);
  }
}

export const randomClusters = defineSystem({
  name: 'random-clusters',
  role: 'dynamics',
  description: 'The events of the Becker–Döring equations, one at a time, in a finite volume.',
  options,
  create: (context) => new RandomClusters(context),
});
