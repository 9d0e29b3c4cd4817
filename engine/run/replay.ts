import { join } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { readDocument } from '../scenario/document.js';
import { findSystem, nameAndOptions } from '../scenario/entries.js';
import { Scenario } from '../scenario/scenario.js';
import type { Catalog } from '../schedule/model.js';
import type { Sink } from '../schedule/observers.js';
import { Simulation } from '../schedule/simulation.js';
import { hasCadence } from '../schedule/trigger.js';
import { CheckpointFolder } from '../storage/checkpoint-folder.js';
import { ownFolder } from '../storage/files.js';
import { createDirectory, requireRunDirectory, requireUnused } from '../storage/run-directory.js';
import { type Controls, checkOptions, progressOf, runSlice, warnerOf } from './drive.js';
import { openOutputs } from './recording.js';
import { revisedSince, sourceOf } from './resume.js';
import type { CatalogFor } from './start.js';
import { type Summary, summarize, writeSummary } from './summary.js';
import { lastRecordedTime, type Verification, Verifier } from './verifier.js';

/** An observer as a scenario lists it: its name, or a mapping from its name to its options. */
export type ObserverItem = string | Readonly<Record<string, Readonly<Record<string, unknown>>>>;

export interface RerunOptions extends Controls {
  /** The stretch to observe. By default, all of the run. */
  readonly from?: number;
  readonly to?: number;
  /** By default, the run's own observers. One of those keeps its options unless new ones are given. */
  readonly observe?: readonly ObserverItem[];
  /** The interval between samples, for observers that are not given a cadence of their own here. */
  readonly every?: number;
  /** Compares the states with the hashes that the run recorded. Given alone, it observes and writes nothing. */
  readonly verify?: boolean;
  /** The default is `replays/<number>` in the run directory. */
  readonly out?: string;
}

export interface ReplaySummary extends Summary {
  readonly from: number;
  readonly verification?: Verification;
}

/** Simulates a stretch of a run again, from the nearest checkpoint before it. The run's own files are only read. */
export async function replayRun(
  directory: string,
  catalogFor: CatalogFor,
  options: RerunOptions,
): Promise<ReplaySummary> {
  checkOptions(options);
  requireRunDirectory(directory);
  if (options.out !== undefined) requireUnused(options.out);
  const last = lastRecordedTime(directory);
  const { from = 0, to = last } = options;
  if (Math.max(from, to) > last) throw new InputError(`The run reaches only ${last}. Resume it to go further.`);
  if (from > to) throw new InputError(`--from ${from} is later than --to ${to}.`);

  const observes =
    !options.verify || [options.observe?.[0], options.every, options.out].some((given) => given !== undefined);
  const simulation = await rewind(directory, catalogFor, { ...options, from, to }, observes);
  try {
    const verifier = options.verify ? new Verifier(directory, simulation.time, to, warnerOf(options)) : undefined;
    const replay = new Replay(simulation, from, to, options, verifier);
    if (!observes) return await replay.complete(directory);
    const stem = options.out ?? join(ownFolder(directory, 'replays'), '/');
    const [out, lock] = await createDirectory(options.out, stem, warnerOf(options));
    const outputs = openOutputs(simulation, out, lock);
    try {
      const summary = await replay.complete(out, outputs);
      outputs.sync();
      return writeSummary(summary);
    } finally {
      outputs.close();
      lock.release();
    }
  } finally {
    simulation.close();
  }
}

/** The simulation at the nearest checkpoint not after `from`, with the observers of the replay, all fresh. */
async function rewind(
  directory: string,
  catalogFor: CatalogFor,
  options: RerunOptions & { from: number; to: number },
  observes: boolean,
): Promise<Simulation> {
  const warn = warnerOf(options);
  const checkpoint = new CheckpointFolder(directory).newest(warn, options.from);
  const source = sourceOf(checkpoint, directory);
  const document = readDocument(source);
  const catalog = await catalogFor(document, source);
  const observe = observes ? chooseObservers(document.observe, catalog, options) : [];
  const scenario = Scenario.from(
    { ...document, observe, trajectory: false },
    { ...source, name: 'The replay' },
    catalog,
  );
  const { measurements, stopwatch, ...dynamicsOnly } = checkpoint;
  const simulation = Simulation.create(scenario, options.threads, dynamicsOnly);
  for (const name of revisedSince(checkpoint, simulation)) {
    warn(`The dynamics of "${name}" has been revised since this run, so its replay can no longer be identical to it.`);
  }
  for (const flag of ['from', 'to'] as const) {
    try {
      simulation.clock.exact(options[flag]);
    } catch (error) {
      simulation.close();
      throw new InputError(`--${flag}: ${messageOf(error)}`);
    }
  }
  return simulation;
}

function chooseObservers(
  own: readonly unknown[],
  catalog: Catalog,
  { observe = [], every, from }: RerunOptions,
): unknown[] {
  const listed = own.map(nameAndOptions);
  const choose = (name: string, kept: Record<string, unknown>, given: Record<string, unknown>): object => {
    const follows = findSystem(name, 'observer', catalog.systems).trigger === 'samples';
    const cadence = hasCadence(given) ? {} : every !== undefined && !follows && { every, from };
    const { every: _, perDecade, at, from: start, to: end, during, ...untimed } = kept;
    return { [name]: { ...(cadence ? { ...untimed, ...cadence } : kept), ...given } };
  };
  if (observe.length === 0) return listed.map(([name, kept]) => choose(name, kept, {}));
  return observe.map(nameAndOptions).map(([name, given]) => {
    const { when, ...kept } = listed.find(([other]) => other === name)?.[1] ?? {};
    return choose(name, kept, given);
  });
}

class Replay {
  private readonly start: number;

  constructor(
    private readonly simulation: Simulation,
    private readonly from: number,
    private readonly to: number,
    private readonly controls: Controls,
    private readonly verifier?: Verifier,
  ) {
    this.start = simulation.time;
  }

  async complete(directory: string, sink?: Sink & { flush(): void }): Promise<ReplaySummary> {
    const { simulation, from, to, verifier } = this;
    verifier?.check(simulation);
    const reached = (await this.advance(from)) && (await this.advance(to, sink));
    if (reached && sink) simulation.observeEnd(sink);
    const summary = summarize(simulation, directory, 'finished', simulation.stateHash());
    // Only a hash at or after the end of the stretch vouches for all of it.
    const finished = reached && (await this.advance(verifier?.lastTime ?? to));
    const verification = verifier?.result();
    const status = verification?.identical === false ? 'failed' : finished ? 'finished' : 'stopped';
    return { ...summary, status, from, until: to, verification };
  }

  /** Returns whether it got there. */
  private async advance(target: number, sink?: Sink & { flush(): void }): Promise<boolean> {
    const { simulation, verifier, controls } = this;
    while (simulation.time < target && !simulation.dynamics.ending && !controls.signal?.aborted && !verifier?.failed) {
      await runSlice(simulation, Math.min(target, verifier?.nextTime ?? target), sink);
      verifier?.check(simulation);
      sink?.flush();
      controls.onProgress?.(progressOf(simulation, this.start, verifier?.lastTime ?? this.to));
    }
    return simulation.time >= target || Boolean(simulation.dynamics.ending);
  }
}
