import fs from 'node:fs';
import { dirname } from 'node:path';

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

  /** Opens or creates the file, and cuts it to `length`. A symbolic link is refused. */
  constructor(
    readonly path: string,
    public length = 0,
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
    this.write(this.buffer.subarray(0, this.buffered), this.length - this.buffered);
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

/** The size of a file in bytes, if it exists. */
export function sizeOf(path: string): number | undefined {
  return fs.statSync(path, { throwIfNoEntry: false })?.size;
}
