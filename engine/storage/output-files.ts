import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Sink } from '../schedule/observers.js';
import type { Outputs } from '../schedule/system.js';
import { csvLine } from './csv.js';
import { AppendFile, ownFolder, TEMPORARY_SUFFIX, timeStamp, writeAtomically } from './files.js';
import type { Lock } from './lock.js';
import { mapValues } from './packing.js';
import { encodeFrame, type Frame, TRAJECTORY_FILE } from './trajectory.js';

export const OBSERVABLES_FILE = 'observables.csv';
/** Lists every file that observers have saved, so that resume knows which came after its checkpoint. */
const INDEX_FILE = 'files.csv';
const INDEX_ROW = /^[^,]*,([\p{L}\d][\p{L}\d_.-]*\/[\w.+-]+)$/u;

/** How far each growing file has come, by its name. */
export interface OutputMarks {
  /** In bytes. */
  readonly outputs: Readonly<Record<string, number>>;
  /** The CRC-32 of those bytes. */
  readonly outputChecksums: Readonly<Record<string, number>>;
}

/** The tables, files and trajectory of a run. They only grow, so they can be cut back to any checkpoint. */
export class OutputFiles implements Sink {
  private readonly files = new Map<string, AppendFile>();
  private readonly valueNames: string[];

  /** Cuts every output back to the given marks; one that has none starts empty. */
  constructor(
    private readonly directory: string,
    private readonly lock: Lock,
    { values, tables }: Required<Outputs>,
    private readonly currentFrame: () => Frame,
    { outputs: lengths, outputChecksums }: OutputMarks = { outputs: {}, outputChecksums: {} },
  ) {
    this.valueNames = Object.keys(values);
    this.removeFilesAfter(lengths[INDEX_FILE] ?? 0);
    const open = (name: string, header?: string[]): void => {
      const file = new AppendFile(join(directory, name), lengths[name], outputChecksums[name]);
      this.files.set(name, file);
      if (header && file.length === 0) file.append(csvLine(['time', ...header]));
    };
    open(OBSERVABLES_FILE, this.valueNames);
    open(INDEX_FILE, ['file']);
    open(TRAJECTORY_FILE);
    for (const [name, columns] of Object.entries(tables)) open(`${name}.csv`, Object.keys(columns));
  }

  values(time: number, values: ReadonlyMap<string, number | null>): void {
    this.open(OBSERVABLES_FILE).append(`${time},${this.valueNames.map((name) => values.get(name) ?? '').join(',')}\n`);
  }

  row(table: string, time: number, row: readonly (number | string)[]): void {
    this.open(`${table}.csv`).append(csvLine([time, ...row]));
  }

  file(folder: string, time: number, extension: string, bytes: Uint8Array): void {
    const name = `${folder}/${timeStamp(time)}.${extension}`;
    const index = this.open(INDEX_FILE);
    index.append(`${time},${name}\n`);
    index.flush();
    writeAtomically(this.ownPath(name), [bytes]);
  }

  frame(): void {
    const pieces = encodeFrame(this.currentFrame());
    for (const piece of pieces) this.open(TRAJECTORY_FILE).append(piece);
  }

  flush(): void {
    this.lock.renew();
    for (const file of this.files.values()) file.flush();
  }

  /** Makes everything so far durable. */
  sync(): OutputMarks {
    this.lock.renew();
    for (const file of this.files.values()) file.sync();
    const files = Object.fromEntries(this.files);
    return {
      outputs: mapValues(files, ({ length }) => length),
      outputChecksums: mapValues(files, ({ checksum }) => checksum),
    };
  }

  close(): void {
    for (const file of this.files.values()) file.close();
  }

  private open(name: string): AppendFile {
    this.lock.renew();
    return this.files.get(name) as AppendFile;
  }

  private ownPath(name: string): string {
    return join(ownFolder(this.directory, dirname(name)), basename(name));
  }

  private removeFilesAfter(indexLength: number): void {
    const index = join(this.directory, INDEX_FILE);
    if (!fs.existsSync(index)) return;
    for (const row of fs.readFileSync(index).subarray(indexLength).toString().split('\n').slice(0, -1)) {
      const name = INDEX_ROW.exec(row)?.[1];
      for (const suffix of name ? ['', TEMPORARY_SUFFIX] : []) fs.rmSync(this.ownPath(name + suffix), { force: true });
    }
  }
}
