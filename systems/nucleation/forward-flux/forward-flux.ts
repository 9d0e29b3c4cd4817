import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { LocalPool, type Pool, WorkerPool } from '../../../engine/parallel/task-pool.js';
import { drawKey } from '../../../engine/random/threefry-key.js';
import { copyColumns } from '../../../engine/schedule/forks.js';
import { defineSystem, type Effort, type System, type SystemContext } from '../../../engine/schedule/system.js';
import { trialDocument, USUAL_OBSERVABLE } from './brief.js';
import { firstProgress, Passes, type Progress } from './passes.js';
import { type Brief, type Outcome, type Trial, Trials } from './trials.js';

const options = z.object({
  observable: z
    .string()
    .default(USUAL_OBSERVABLE)
    .describe('A value of one of the observers, which measures progress.'),
  target: z.number().describe('The value at which the event has happened. It should lie well past the barrier.'),
  interval: z.number().positive().describe("The time between two looks at it, on the dynamics' own clock."),
  relaxation: z.number().nonnegative().describe('The time that the first state needs to settle in the basin.'),
  arrivals: z.int().min(2).max(1e5).default(100).describe('The paths that a pass brings to each interface.'),
  longestTrial: z.int().min(1).default(1e6).describe('In intervals. A longer one is an error.'),
});

type Options = z.output<typeof options>;

/** Direct forward flux sampling, after Allen, Warren and ten Wolde. Its time counts passes, and the world shows the latest arrival. */
export class ForwardFlux implements System {
  readonly timeUnit = 'passes';
  readonly options: Options;
  private readonly passes: Passes;
  private readonly threads: number;
  private ready?: { brief: Brief; trials: Trials };
  private pool?: Pool<Trial, Outcome>;
  private state?: Progress;
  /** Work that is not yet part of the state: the next step, or the climbs that have fallen back on the way to it. */
  private ahead: { next?: Progress; returns: number; work: number } = { returns: 0, work: 0 };
  private work = 0;

  constructor(private readonly context: SystemContext<Options>) {
    const { scenario, threads = availableParallelism() } = context;
    this.options = context.options;
    this.passes = new Passes(this.options.target, this.options.arrivals);
    this.threads = scenario.catalog.workerScript ? threads : 1;
    if (scenario.stages.length > 1 || scenario.parameterStep !== undefined) {
      throw new InputError(
        'A rate needs steady conditions. Remove the stages and what varies in time, and start from "previous-run" instead.',
      );
    }
  }

  /** The first state is the world as the initial steps left it. */
  get progress(): Progress {
    const { random, world } = this.context;
    this.state ??= firstProgress(drawKey(random).join(), { time: 0, columns: copyColumns(world) });
    return this.state;
  }

  configure(): void {
    const { context } = this;
    const { observable, target, interval, relaxation, longestTrial } = this.options;
    if (this.ready) return;
    const brief: Brief = {
      document: trialDocument(observable, context),
      columns: copyColumns(context.world),
      ...{ observable, target, interval, longestTrial },
      relaxation: Math.ceil(relaxation / interval),
    };
    this.ready = { brief, trials: new Trials(brief, context.scenario.source, context.scenario.catalog) };
  }

  prepare(deadline: number): boolean {
    const { ahead, passes, progress } = this;
    if (ahead.next) return true;
    const batch = passes.batchOf(progress);
    do {
      const outcome = this.openPool().result(batch, progress.tried + ahead.returns, deadline);
      if (!outcome) return false;
      ahead.work += outcome.work;
      if (passes.isStep(progress, outcome)) ahead.next = passes.after(progress, ahead.returns, outcome);
      else ahead.returns++;
    } while (!ahead.next && performance.now() < deadline);
    return ahead.next !== undefined;
  }

  advance(_: number, to: number, deadline: number): number {
    while (this.ahead.next && this.ahead.next.time <= to) {
      this.state = this.ahead.next;
      this.work += this.ahead.work;
      this.ahead = { returns: 0, work: 0 };
      if (this.state.time < to && performance.now() < deadline) this.prepare(deadline);
    }
    this.context.world.restore(this.progress.latest.columns, 'physical');
    return this.ahead.next ? to : this.progress.time;
  }

  effort(): Effort {
    const why = this.context.scenario.catalog.workerScript
      ? ''
      : ', on one thread because systems given as objects cannot be sent to others';
    return {
      work: this.work,
      unit: this.ready?.trials.unit ?? 'steps',
      threads: this.threads,
      path: `forward-flux: trials of the scenario's dynamics${why}`,
    };
  }

  warnings(): string[] {
    const isObserved = this.context.others.some(({ definition }) => definition.name === 'nucleation-rate');
    return isObserved ? [] : ['The rate is not recorded. Add the observer "nucleation-rate", or replay with it.'];
  }

  save(): Progress {
    return this.progress;
  }

  restore(progress: Progress): void {
    this.state = progress;
  }

  close(): void {
    this.pool?.close();
    this.ready?.trials.close();
  }

  private openPool(): NonNullable<ForwardFlux['pool']> {
    const { brief, trials } = this.ready as NonNullable<ForwardFlux['ready']>;
    const { workerScript } = this.context.scenario.catalog;
    this.pool ??=
      workerScript && this.threads > 1
        ? new WorkerPool(this.threads, workerScript, brief)
        : new LocalPool((trial) => trials.run(trial));
    return this.pool;
  }
}

export const forwardFlux = defineSystem({
  name: 'forward-flux',
  role: 'dynamics',
  description:
    "Measures the rate of a rare event, by running trials of the scenario's other dynamics between interfaces.",
  options,
  takesOver: true,
  create: (context) => new ForwardFlux(context),
});
