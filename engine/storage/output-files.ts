import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Sink } from '../schedule/observers.js';
import type { Outputs } from '../schedule/system.js';
import { csvLine } from './csv.js';
import { AppendFile, TEMPORARY_SUFFIX, timeStamp, writeAtomically } from './files.js';
import type { Lock } from './lock.js';
import { encodeFrame, type Frame, TRAJECTORY_FILE } from './trajectory.js';

export const OBSERVABLES_FILE = 'observables.csv';
/** Lists every file that observers have saved, so that resume knows which came after its checkpoint. */
const INDEX_FILE = 'files.csv';
const INDEX_ROW = /^[^,]*,([\p{L}\d][\p{L}\d_.-]*\/[\w.+-]+)$/u;

/** The tables, files and trajectory of a run. They only grow, so their lengths say all there is to say of them. */
export class OutputFiles implements Sink {
  private readonly files = new Map<string, AppendFile>();
  private readonly valueNames: string[];

  /** Cuts every output back to the given lengths; one that has none starts empty. */
  constructor(
    private readonly directory: string,
    private readonly lock: Lock,
    { values, tables }: Required<Outputs>,
    private readonly currentFrame: () => Frame,
    lengths: Readonly<Record<string, number>> = {},
  ) {
    this.valueNames = Object.keys(values);
    this.removeFilesAfter(lengths[INDEX_FILE] ?? 0);
    const open = (name: string, header?: string[]): void => {
      const file = new AppendFile(join(directory, name), lengths[name]);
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
    fs.mkdirSync(join(this.directory, folder), { recursive: true });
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

  /** Makes everything so far durable, and returns each file's length. */
  sync(): Record<string, number> {
    this.lock.renew();
    for (const file of this.files.values()) file.sync();
    return Object.fromEntries([...this.files].map(([name, file]) => [name, file.length]));
  }

  close(): void {
    for (const file of this.files.values()) file.close();
  }

  private open(name: string): AppendFile {
    this.lock.renew();
    return this.files.get(name) as AppendFile;
  }

  /** The path of a file in one of the run's folders, which must not be a link to somewhere else. */
  private ownPath(name: string): string {
    const path = join(this.directory, name);
    if (!fs.lstatSync(dirname(path), { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    throw new Error(`${dirname(path)} is a symbolic link. Ripen writes only inside the run directory.`);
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
