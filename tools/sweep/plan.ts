import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join, resolve as resolvePath } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../engine/errors.js';
import { type Document, documentSchema } from '../../engine/scenario/document.js';
import type { Value } from '../../engine/scenario/expression.js';
import { identifier, parameterValue } from '../../engine/scenario/parameters.js';
import type { Cell } from '../../engine/storage/csv.js';
import { ownPath, writeAtomically } from '../../engine/storage/files.js';

const SWEEP_FILE = 'sweep.json';
const FORMAT = 'ripen-sweep';
const VERSION = 1;
/** Where a sweep keeps its own copy of the checkpoint that its runs fork from. */
export const START_FOLDER = 'start';
export const MOST_RUNS = 100_000;
const LONGEST_LABEL = 100;

const manifestSchema = z.object({
  scenario: documentSchema,
  vary: z.record(identifier, z.array(parameterValue)),
  replicas: z.int().min(1),
  /** If it replaces the scenario's own. */
  until: z.number().optional(),
  checkpointEvery: z.number().optional(),
  fork: z.object({ directory: z.string(), stateHash: z.string() }).optional(),
});

export type Manifest = Omit<z.output<typeof manifestSchema>, 'vary'> & {
  readonly vary: Readonly<Record<string, readonly Value[]>>;
};
export type Point = Readonly<Record<string, Value>>;

export interface PlannedRun {
  readonly point: Point;
  /** From 1. */
  readonly replica: number;
  readonly seed: string;
  /** Within the sweep's directory. */
  readonly folder: string;
}

export function isSweep(directory: string): boolean {
  return fs.existsSync(join(directory, SWEEP_FILE));
}

export function cellOf(value: Value): Cell {
  return typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);
}

/** What a sweep is to run. A run's seed and directory follow from its own point and replica, so the grid can grow around it. */
export class Plan {
  /** The last parameter varies fastest. */
  readonly points: readonly Point[];
  /** Point by point. */
  readonly runs: readonly PlannedRun[];

  constructor(
    readonly directory: string,
    readonly manifest: Manifest,
  ) {
    this.points = Object.entries(manifest.vary).reduce<Point[]>(
      (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
      [{}],
    );
    this.runs = this.points.flatMap((point) => this.runsAt(point));
  }

  static open(directory: string): Plan {
    const path = join(directory, SWEEP_FILE);
    try {
      const stored = JSON.parse(fs.readFileSync(path, 'utf8'));
      if (stored.version > VERSION) throw new Error(`it has format ${stored.version}. Upgrade Ripen to open it`);
      if (!manifestSchema.safeParse(stored).success) throw new Error('it is not a sweep');
      const { vary, replicas } = stored as Manifest;
      if (Object.values(vary).reduce((runs, { length }) => runs * Math.max(1, length), replicas) > MOST_RUNS)
        throw new Error(`it has more than ${MOST_RUNS} runs`);
      return new Plan(directory, stored);
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${messageOf(error)}.`);
    }
  }

  save(): void {
    writeAtomically(this.pathOf(SWEEP_FILE), [
      `${JSON.stringify({ format: FORMAT, version: VERSION, ...this.manifest }, null, 2)}\n`,
    ]);
  }

  pathOf(...names: string[]): string {
    return ownPath(this.directory, join(...names));
  }

  runsAt(point: Point): PlannedRun[] {
    const { scenario, replicas } = this.manifest;
    const sorted = Object.entries(point).sort(([a], [b]) => (a < b ? -1 : 1));
    const label = labelOf(sorted);
    return Array.from({ length: replicas }, (_, nth) => ({
      point,
      replica: nth + 1,
      // With a letter first, no spreadsheet takes it for a number.
      seed: `s${digestOf([String(scenario.seed), sorted, nth + 1], 24)}`,
      folder: join('runs', label, String(nth + 1)),
    }));
  }

  /** The scenario that its runs start from. */
  scenario(): Document {
    const { scenario, fork } = this.manifest;
    return fork
      ? { ...scenario, initial: [{ 'previous-run': { directory: resolvePath(this.pathOf(START_FOLDER)) } }] }
      : scenario;
  }
}

function digestOf(value: unknown, digits: number): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, digits);
}

/** Such as `beta=0.4,size=64`. What a file system might not keep apart gets a digest too. */
function labelOf(point: readonly [string, Value][]): string {
  const text = point.map(([name, value]) => `${name}=${cellOf(value)}`).join(',');
  const isPlain = point.every(([, value]) =>
    typeof value === 'string' ? /^(?!true$|false$)[a-z][a-z\d-]*$/.test(value) : typeof value !== 'object',
  );
  if (isPlain && Buffer.byteLength(text) <= LONGEST_LABEL) return text || 'all';
  return `${text.replace(/[^\w=,.+-]+/g, '_').slice(0, LONGEST_LABEL)}-${digestOf(point, 10)}`;
}
