import fs from 'node:fs';
import { basename, join, resolve as resolvePath } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { InputError, under } from '../../engine/errors.js';
import { type Overrides, readDocument } from '../../engine/scenario/document.js';
import type { Value } from '../../engine/scenario/expression.js';
import { resolve } from '../../engine/scenario/options.js';
import { parameterValue, requireParameter, Scope } from '../../engine/scenario/parameters.js';
import { scenarioPath } from '../../engine/scenario/scenario.js';
import { locating, type Source } from '../../engine/scenario/source.js';
import { CheckpointFolder } from '../../engine/storage/checkpoint-folder.js';
import { writeAtomically } from '../../engine/storage/files.js';
import { requireUnused } from '../../engine/storage/run-directory.js';
import { readStoredState } from '../../engine/storage/stored-state.js';
import { isSweep, type Manifest, MOST_RUNS, Plan, START_FOLDER } from './plan.js';

export interface PlanOptions extends Overrides {
  /** The sweep's directory: a new one, or that of the same sweep. */
  readonly out: string;
  /** The values of each parameter. Every combination is a point. */
  readonly vary?: Readonly<Record<string, readonly Value[]>>;
  /** Runs at each point. The default is 1. */
  readonly replicas?: number;
  /** A run whose last checkpoint every run starts from, in place of the scenario's own start. */
  readonly fork?: string;
  /** Seconds of wall time between a run's checkpoints. */
  readonly checkpointEvery?: number;
}

/** Checks what is asked, also against the sweep that is there already. It writes nothing. */
export function makePlan(source: Source, options: PlanOptions): Plan {
  const { out, replicas = 1, set, seed } = options;
  if (!out) throw new InputError('A sweep needs a directory. Give --out.');
  const document = readDocument(source, { set, seed });
  const vary = { ...options.vary };
  for (const [name, given] of Object.entries(vary)) {
    locating({ name: source.name, content: {} }, () =>
      under(['vary', name], () => {
        requireParameter(document.parameters, name);
        const values = resolve(z.array(parameterValue).min(1), given).map((value) =>
          new Scope(document.parameters).plain(name, value),
        );
        vary[name] = values;
        if (set && Object.hasOwn(set, name)) throw new InputError('It is both set and varied. Do one of the two.');
        if (new Set(values.map((value) => JSON.stringify(value))).size < values.length)
          throw new InputError('It has a value twice. Use --replicas to repeat a point.');
      }),
    );
  }
  const runs = Object.values(vary).reduce((product, { length }) => product * length, replicas);
  if (runs > MOST_RUNS) throw new InputError(`That is ${runs} runs, and a sweep may have ${MOST_RUNS}. Split it.`);

  const earlier = isSweep(out) ? Plan.open(out).manifest : undefined;
  if (!earlier) requireUnused(out);
  const forked = options.fork === undefined ? undefined : resolvePath(options.fork);
  const manifest: Manifest = {
    scenario: { ...document, directory: scenarioPath(document, source, '.') },
    vary,
    replicas,
    until: options.until ?? earlier?.until,
    checkpointEvery: options.checkpointEvery ?? earlier?.checkpointEvery,
    fork: earlier
      ? earlier.fork
      : forked === undefined
        ? undefined
        : { directory: forked, stateHash: readStoredState(forked).stateHash },
  };
  if (earlier) requireSame(earlier, manifest, forked, out);
  return new Plan(out, manifest);
}

function requireSame(earlier: Manifest, manifest: Manifest, forked: string | undefined, out: string): void {
  const [before, now] = [earlier, manifest].map(({ scenario }) =>
    JSON.parse(JSON.stringify({ ...scenario, directory: undefined })),
  );
  const changed = [...new Set([...Object.keys(before), ...Object.keys(now)])].filter(
    (key) => !isDeepStrictEqual(before[key], now[key]),
  );
  if (forked !== undefined && forked !== earlier.fork?.directory) changed.push('--fork');
  if (changed.length > 0)
    throw new InputError(
      `${out} holds a sweep that differs from this one in: ${changed.join(', ')}. Choose another --out.`,
    );
  if ((manifest.until ?? 0) < (earlier.until ?? 0))
    throw new InputError(`The runs of ${out} go to ${earlier.until}, and cannot be cut back. Choose another --out.`);
}

/** Writes the plan. A sweep that forks takes a copy of the checkpoint first, so that its parent may go on, or go. */
export function commitPlan(plan: Plan): void {
  const { fork } = plan.manifest;
  if (fork && !isSweep(plan.directory)) {
    const { time, stateHash } = readStoredState(fork.directory);
    if (stateHash !== fork.stateHash)
      throw new InputError(`${fork.directory} has just written a new checkpoint. Try again.`);
    const [path, folder] = [
      new CheckpointFolder(fork.directory).pathOf(time),
      plan.pathOf(START_FOLDER, 'checkpoints'),
    ];
    fs.mkdirSync(folder, { recursive: true });
    writeAtomically(join(folder, basename(path)), [fs.readFileSync(path)]);
  }
  plan.save();
}
