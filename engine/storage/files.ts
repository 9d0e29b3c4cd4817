import fs from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../errors.js';

/** A time as a file name. Those of whole times sort in order. */
export function timeStamp(time: number): string {
  const [whole, fraction] = String(time).split('.');
  return whole.padStart(12, '0') + (fraction === undefined ? '' : `.${fraction}`);
}

export const TEMPORARY_SUFFIX = '.partial';
const BUFFER_BYTES = 2 ** 16;

/** A file that only grows, through a buffer. */
export class AppendFile {
  private readonly descriptor: number;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private buffered = 0;

  /**
   * Opens or creates the file, and cuts it to `length`. A symbolic link is refused.
   * @param checksum The CRC-32 of so many of its bytes. It follows what is appended and flushed.
   */
  constructor(
    readonly path: string,
    public length = 0,
    public checksum = 0,
  ) {
    const { O_WRONLY, O_CREAT, O_NOFOLLOW } = fs.constants;
    this.descriptor = fs.openSync(path, O_WRONLY | O_CREAT | O_NOFOLLOW);
    fs.ftruncateSync(this.descriptor, length);
  }

  append(content: Uint8Array | string): void {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    if (this.buffered + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) {
      this.write(bytes, this.length);
      this.checksum = crc32(bytes, this.checksum);
    } else {
      this.buffer.set(bytes, this.buffered);
      this.buffered += bytes.length;
    }
    this.length += bytes.length;
  }

  /** Replaces bytes that have been appended, such as a header that is known only at the end. */
  rewrite(position: number, bytes: Uint8Array): void {
    this.flush();
    this.write(bytes, position);
  }

  /** Lets other processes see what has been appended. */
  flush(): void {
    if (this.buffered === 0) return;
    const bytes = this.buffer.subarray(0, this.buffered);
    this.write(bytes, this.length - this.buffered);
    this.checksum = crc32(bytes, this.checksum);
    this.buffered = 0;
  }

  /** Makes what has been appended survive a loss of power. */
  sync(): void {
    this.flush();
    fs.fsyncSync(this.descriptor);
  }

  /** Drops what is still in the buffer. */
  close(): void {
    fs.closeSync(this.descriptor);
  }

  private write(bytes: Uint8Array, position: number): void {
    for (let done = 0; done < bytes.length; ) {
      done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
    }
  }
}

/** Writes, syncs and renames, so that the file is always either the old one or the whole new one. */
export function writeAtomically(path: string, pieces: Iterable<Uint8Array | string>): void {
  fillAtomically(path, (file) => {
    for (const piece of pieces) file.append(piece);
  });
}

export function fillAtomically(path: string, fill: (file: AppendFile) => void): void {
  const file = new AppendFile(path + TEMPORARY_SUFFIX);
  try {
    try {
      fill(file);
      file.sync();
    } finally {
      file.close();
    }
    fs.renameSync(file.path, path);
  } catch (error) {
    fs.rmSync(file.path, { force: true });
    throw error;
  }
  syncDirectory(dirname(path));
}

function syncDirectory(path: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The path of a folder in a run's directory, which is made if need be. */
export function ownFolder(directory: string, name: string): string {
  const path = ownPath(directory, name);
  // If the directory has been moved away, this fails, and does not make it again.
  fs.accessSync(directory);
  fs.mkdirSync(path, { recursive: true });
  return path;
}

/** A path within a directory. No step of it may be a link, which could lead anywhere. */
export function ownPath(directory: string, name: string): string {
  return name.split(sep).reduce((parent, step) => {
    const path = join(parent, step);
    if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    throw new InputError(
      `${path} is a symbolic link, and Ripen keeps within ${directory}. Put what it links to in its place.`,
    );
  }, directory);
}

/** The size of a file in bytes, if it exists. */
export function sizeOf(path: string): number | undefined {
  return fs.statSync(path, { throwIfNoEntry: false })?.size;
}
