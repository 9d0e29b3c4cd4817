import { availableParallelism } from 'node:os';
import { InputError } from '../../../engine/errors.js';
import type { Random } from '../../../engine/random/random.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { NextStop } from '../methods/method.js';
import type { LatticeModel } from '../model.js';
import type { Rule } from '../rules.js';
import { Board } from './board.js';
import { Kinetics } from './kinetics.js';
import { Job } from './layout.js';

/** An event changes a site one row outside its strip, and signatures two rows out. */
const THINNEST_STRIP = 2;
const USUAL_THICKNESS = 16;
const SITES_PER_STRIP = 2 ** 14;
const SITES_PER_THREAD = 2 ** 17;
const WINDOWS_AT_ONCE = 8;
const WINDOWS_BETWEEN_JAM_CHECKS = 512;

/**
 * Kinetic Monte Carlo on strips, after Shim and Amar. Time is cut into windows. In each, every strip runs its own sites'
 * events exactly while its neighbours wait, so every third strip can run at once. The only error is that of taking turns.
 */
export class ParallelKinetics extends Kinetics {
  protected readonly path: string;
  private readonly tiles: number;
  private readonly thickness?: number;

  constructor(
    private readonly model: LatticeModel,
    memory: SharedMemory,
    random: Random,
    private readonly nextStop: NextStop,
    askedThreads?: number,
  ) {
    const starts = stripStarts(model);
    const helpful = Math.min(availableParallelism(), Math.ceil(model.geometry.sites / SITES_PER_THREAD));
    super(new Board(model, memory, random, starts, Math.min(askedThreads ?? helpful, starts.length / 3)));
    this.tiles = starts.length / 3;
    this.thickness = model.sections.strips.thickness;
    this.path = `kinetic-parallel: approximate, in WebAssembly on ${starts.length} strips`;
    this.board.job.setReal(Job.PauseAt, Number.MAX_SAFE_INTEGER);
  }

  override configure(rules: readonly Rule[]): void {
    if (this.model.sections.strips.thickness !== this.thickness) {
      throw new InputError('It cannot change during a run.', ['strips', 'thickness']);
    }
    super.configure(rules);
  }

  protected run(from: number, to: number, deadline: number): number {
    const { board } = this;
    const window = this.model.sections.strips.window ?? 1 / board.fastestRate;
    // A window is done once its end has been reached, give or take rounding.
    const windowsBy = (time: number): number => Math.floor((time / window) * (1 + 1e-14));
    let end = to;
    board.job.setReal(Job.Until, window);
    for (let done = windowsBy(from); done < windowsBy(end) && board.idleSince === undefined; ) {
      const next = Math.min(windowsBy(end), done - (done % WINDOWS_AT_ONCE) + WINDOWS_AT_ONCE);
      this.runTurns(3 * done, 3 * next);
      done = next;
      if (done % WINDOWS_BETWEEN_JAM_CHECKS === 0) board.checkForJam(done * window);
      if (performance.now() >= deadline) end = Math.min(end, this.nextStop(done * window));
    }
    return end;
  }

  /** With a journal, turns run one at a time, so that events are delivered in an order in which they could have happened. */
  private runTurns(first: number, end: number): void {
    const { job, kernel, domains } = this.board;
    const { journal } = this.model;
    const phases = journal.wanted ? 1 : end - first;
    for (let turn = first; turn < end; turn += phases) {
      job.words[Job.FirstTurn] = turn % 6;
      job.words[Job.Restart] = 1;
      for (let paused = true; paused; job.words[Job.Restart] = 0) {
        kernel.run(job.addressOf(0), { phases, tiles: this.tiles, reach: 1 });
        paused = journal.wanted && domains.filter((domain) => domain.drain(journal)).length > 0;
      }
    }
  }
}

/** The first row of each strip. Strips lie across the last axis, and their number is a multiple of three. */
function stripStarts({ geometry, sections }: LatticeModel): number[] {
  const [rows] = geometry.shape;
  const usual = Math.max(USUAL_THICKNESS, Math.ceil((SITES_PER_STRIP * rows) / geometry.sites));
  const thickness = sections.strips.thickness ?? Math.max(THINNEST_STRIP, Math.min(usual, Math.floor(rows / 3)));
  const strips = 3 * Math.floor(rows / (3 * thickness));
  if (strips === 0) {
    throw new InputError(
      `Three strips of ${thickness} do not fit along the last axis, of ${rows}. Use the method kinetic.`,
      ['method'],
    );
  }
  return Array.from({ length: strips }, (_, strip) => Math.floor((rows * strip) / strips));
}
