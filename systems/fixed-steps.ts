import { InputError } from '../engine/errors.js';
import { tidy } from '../engine/schedule/clock.js';
import type { Effort, Outputs, SystemContext } from '../engine/schedule/system.js';
import type { Readable, Values } from './readings.js';
import { steady } from './steady.js';

const MOST_SUBSTEPS = 1e5;

/** A deterministic model that moves on in equal steps. */
export abstract class FixedStepSolver<Options extends { timeStep: number } = { timeStep: number }> implements Readable {
  readonly step: number;
  abstract readonly readings: Outputs;
  /** How it does its work, in a few words. */
  protected abstract readonly method: string;
  protected threads = 1;
  private readonly requireSteady: () => void;
  private steps = 0;

  /** @param fixed The other options that cannot change during a run. */
  constructor(
    protected readonly context: SystemContext<Options>,
    fixed: readonly string[] = [],
  ) {
    this.step = context.options.timeStep;
    this.requireSteady = steady(context, ['timeStep', ...fixed]);
  }

  abstract readValues(sample: { time: number }): Values;

  /** Takes up the options as they are now. */
  protected abstract setUp(options: Options): void;

  /** Takes at least one step and at most so many, after the steps already done. Returns how many it took. */
  protected abstract takeSteps(done: number, most: number): number;

  /** Whether it has come to its end. */
  protected get isDone(): boolean {
    return false;
  }

  /** Renews the columns that only follow from the state. */
  protected show(): void {}

  configure(): void {
    this.requireSteady();
    this.setUp(this.context.options);
  }

  onFirstState(): void {
    this.show();
  }

  advance(from: number, to: number, deadline: number): number {
    const [first, last] = [from, to].map((time) => Math.round(time / this.step));
    let done = first;
    do done += this.takeSteps(done, last - done);
    while (done < last && !this.isDone && performance.now() < deadline);
    this.steps += done - first;
    this.show();
    return this.timeAfter(done);
  }

  effort(): Effort {
    return { work: this.steps, unit: 'steps', path: this.method, threads: this.threads };
  }

  protected timeAfter(steps: number): number {
    return tidy(steps * this.step);
  }

  /** Into how many equal parts a stretch of time must be cut, so that none is longer than is stable. */
  protected partsOf(time: number, stable: number): number {
    const parts = Math.max(1, Math.ceil(time / stable));
    if (parts <= MOST_SUBSTEPS) return parts;
    throw new InputError(
      `Only steps of ${stable.toPrecision(2)} are stable here, and it would take ${parts} of them. Make it shorter.`,
      ['timeStep'],
    );
  }
}
