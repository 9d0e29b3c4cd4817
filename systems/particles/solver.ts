import { InputError } from '../../engine/errors.js';
import { drawKey } from '../../engine/random/threefry-key.js';
import type { Effort, System, SystemContext } from '../../engine/schedule/system.js';
import { Brownian } from './brownian/brownian.js';
import { Crew } from './crew.js';
import { Metropolis } from './metropolis.js';
import type { ParticleModel } from './model.js';
import { Reactor, type SavedReactor } from './reacting/reactor.js';
import type { Mover, Rule } from './rules.js';

interface Saved {
  readonly key: number[];
  readonly reactor: SavedReactor;
}

/** Takes turns: the mover takes `reactionSteps` steps, and then the reactions run for that time with the particles held still. */
export class ParticleSolver implements System {
  readonly step: number;
  private readonly brownian: Brownian;
  private readonly metropolis: Metropolis;
  private readonly reactor: Reactor;
  private mover?: Mover;
  /** Called when there are particles to count. */
  private crew?: Crew;
  private steps = 0;

  constructor(
    private readonly model: ParticleModel,
    private readonly context: SystemContext,
  ) {
    const { world, random, threads } = context;
    const crew = (): Crew => {
      this.crew ??= new Crew(model, world.memory, threads);
      return this.crew;
    };
    this.step = model.step;
    this.brownian = new Brownian(model, world.memory, random, crew);
    this.metropolis = new Metropolis(model, random);
    this.reactor = new Reactor(model, world.memory, random, crew);
  }

  configure(): void {
    const rules = this.context.rules as Rule[];
    const [moving, second] = rules.filter((rule) => rule.kind !== 'reaction');
    if (second)
      throw new InputError('Two movers are switched on at once. Remove one, or give each its stages with "during".', [
        'systems',
      ]);
    if (moving?.kind === 'brownian') this.brownian.configure(moving);
    if (moving?.kind === 'metropolis') this.metropolis.configure(moving);
    this.mover = moving && this[moving.kind];
    const reactions = rules.filter((rule) => rule.kind === 'reaction').filter(({ channels }) => channels.length > 0);
    this.reactor.configure(reactions.flatMap(({ channels }) => channels));
    this.model.journal.configure(reactions);
  }

  advance(from: number, to: number, deadline: number): number {
    const { model, mover, reactor } = this;
    const [first, last] = [Math.round(from / this.step), Math.round(to / this.step)];
    const { reactionSteps } = model.sections;
    let step = first;
    model.journal.during(() => {
      do {
        const turn = reactor.isOn ? step - (step % reactionSteps) + reactionSteps : Number.POSITIVE_INFINITY;
        const end = Math.min(turn, last);
        if (!mover) for (const watch of model.watchers.pairs) watch.look();
        step = mover?.advance(step, end, deadline) ?? end;
        if (step === turn) reactor.run(reactionSteps * this.step);
      } while (step < last && performance.now() < deadline);
    });
    this.steps += step - first;
    return step * this.step;
  }

  effort(): Effort {
    return {
      work: this.steps,
      unit: 'steps',
      path: this.mover?.path ?? 'reactions alone',
      threads: this.crew?.threads ?? 1,
    };
  }

  warnings(): string[] {
    return this.reactor.warnings();
  }

  save(): Saved {
    return { key: this.brownian.key, reactor: this.reactor.state };
  }

  restore({ key, reactor }: Saved): void {
    [this.brownian.key, this.reactor.state] = [key, reactor];
  }

  fork(): void {
    this.brownian.key = drawKey(this.context.random);
  }

  close(): void {
    this.crew?.close();
  }
}
