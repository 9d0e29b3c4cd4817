import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { RIPEN_VERSION } from '../package.js';
import type { SavedSimulation } from '../schedule/simulation.js';
import { writeAtomically } from './files.js';
import type { OutputMarks } from './output-files.js';
import {
  fromStoredArray,
  isStoredArray,
  mapValues,
  pack,
  RawBytes,
  revive,
  type StoredArray,
  unpack,
} from './packing.js';

const FORMAT = 'ripen-checkpoint';
const VERSION = 1;
const CHECKSUM_BYTES = 32;

export interface Checkpoint extends SavedSimulation, OutputMarks {
  readonly scenario: Record<string, unknown>;
  readonly stateHash: string;
  /** Seconds of wall time between checkpoints. */
  readonly checkpointEvery: number;
}

const count = z.number().nonnegative();
const envelope = z.object({ format: z.literal(FORMAT), version: z.int(), ripen: z.string() });
const contents = z.object({
  time: count,
  stateHash: z.string(),
  scenario: z.record(z.string(), z.unknown()),
  outputs: z.record(z.string().regex(/^[^/\\]+$/), z.int().nonnegative()),
  outputChecksums: z.record(z.string(), z.uint32()),
  checkpointEvery: count,
  systems: z.record(z.string(), z.object({ revision: z.number(), random: z.unknown(), state: z.unknown() })),
  measurements: z.object({
    values: z.record(z.string(), z.number().nullable()),
    averages: z.record(z.string(), z.unknown()),
  }),
  stopwatch: z.object({ work: count, unit: z.string(), seconds: count }),
  columns: z.record(z.string(), z.custom<StoredArray>(isStoredArray)),
});

/** One MessagePack map. Its last entry, and so the file's last 32 bytes, is the SHA-256 of all the bytes before. */
export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  const checksum = new RawBytes(new Uint8Array(CHECKSUM_BYTES));
  function* sealed(): Generator<Uint8Array> {
    const hash = createHash('sha256');
    for (const piece of pack({ format: FORMAT, version: VERSION, ripen: RIPEN_VERSION, ...checkpoint, checksum })) {
      if (piece === checksum.bytes) piece.set(hash.digest());
      else hash.update(piece);
      yield piece;
    }
  }
  writeAtomically(path, sealed());
}

/**
 * @throws InputError If a later Ripen wrote it.
 * @throws Error If it is damaged.
 */
export function readCheckpoint(path: string): Checkpoint {
  const bytes = readFileSync(path);
  const checksum = createHash('sha256').update(bytes.subarray(0, -CHECKSUM_BYTES)).digest();
  if (!checksum.equals(bytes.subarray(-CHECKSUM_BYTES))) throw new Error('its checksum does not match');
  const stored = unpack(bytes);
  const { data: label } = envelope.safeParse(stored);
  if (label && label.version > VERSION) {
    throw new InputError(`${path} has format ${label.version}, from Ripen ${label.ripen}. Upgrade Ripen to open it.`);
  }
  const { data } = contents.safeParse(stored);
  if (!label || !data) throw new Error('it is not a Ripen checkpoint');
  const columns = mapValues(data.columns, (column) => fromStoredArray(column));
  return { ...data, systems: revive(data.systems), columns } as Checkpoint;
}
