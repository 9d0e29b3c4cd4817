// A process that wants to write a directory first leaves a lock file of its own there, then looks for others. Of two
// that try at once, at least one sees the other. No name is ever reused, so a dead process's file is safe to remove.
import { randomBytes, randomInt } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../errors.js';

const LOCK_NAME = /^\.lock-(.*)-(\d+)-(\d*)-[\da-f]+$/;
const HEARTBEAT_MILLISECONDS = 2000;
/** A process on another host cannot be asked. It counts as dead once its file has not been touched for this long. */
const SILENCE_MILLISECONDS = 60_000;
const ATTEMPTS = 4;

interface Holder {
  readonly path: string;
  readonly host: string;
  readonly pid: number;
  readonly started: string;
}

export function isLockFile(name: string): boolean {
  return LOCK_NAME.test(name);
}

/** Whether a living process is writing the directory. */
export function isLocked(directory: string): boolean {
  return holdersOf(directory).some(isAlive);
}

export class Lock {
  private lastBeat = 0;

  private constructor(private readonly path: string) {}

  static async acquire(directory: string, warn: (message: string) => void): Promise<Lock> {
    await outwaitOtherHosts(directory, warn);
    const name = `.lock-${thisHost()}-${process.pid}-${processStatus(process.pid)?.started ?? ''}-${randomBytes(6).toString('hex')}`;
    const path = join(directory, name);
    for (let attempt = 1; ; attempt++) {
      fs.writeFileSync(path, '', { flag: 'wx' });
      const others = holdersOf(directory).filter((holder) => holder.path !== path);
      const rival = others.find(isAlive);
      if (!rival) {
        for (const dead of others) fs.rmSync(dead.path, { force: true });
        return new Lock(path);
      }
      fs.rmSync(path);
      if (attempt === ATTEMPTS) {
        throw new InputError(
          `${directory} is being written by process ${rival.pid} on ${rival.host}. Stop it, or wait.`,
        );
      }
      await sleep(randomInt(5, 50));
    }
  }

  get isHeld(): boolean {
    return fs.existsSync(this.path);
  }

  /** Call it before writing. It shows other hosts that this process lives, and throws if one has taken over. */
  renew(): void {
    if (Date.now() - this.lastBeat < HEARTBEAT_MILLISECONDS) return;
    if (!this.isHeld) throw new Error(`The lock ${this.path} is gone: the run was moved or taken over.`);
    fs.utimesSync(this.path, new Date(), new Date());
    this.lastBeat = Date.now();
  }

  release(): void {
    fs.rmSync(this.path, { force: true });
  }
}

function thisHost(): string {
  return hostname().replace(/[^\w.-]/g, '_');
}

function holdersOf(directory: string): Holder[] {
  return fs.readdirSync(directory).flatMap((name) => {
    const [, host, pid, started] = LOCK_NAME.exec(name) ?? [];
    return pid ? [{ path: join(directory, name), host, pid: Number(pid), started }] : [];
  });
}

function lastBeatOf({ path }: Holder): number {
  return fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function isAlive(holder: Holder): boolean {
  if (holder.host !== thisHost()) return Date.now() - lastBeatOf(holder) < SILENCE_MILLISECONDS;
  const status = processStatus(holder.pid);
  if (status) return status.running && (!holder.started || status.started === holder.started);
  try {
    return process.kill(holder.pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Waits until each lock from another host has either shown a sign of life or fallen silent. */
async function outwaitOtherHosts(directory: string, warn: (message: string) => void): Promise<void> {
  for (const holder of holdersOf(directory).filter((other) => other.host !== thisHost() && isAlive(other))) {
    warn(
      `${directory} was last written from ${holder.host}. Waiting up to a minute to see whether that process lives.`,
    );
    const [beat, giveUp] = [lastBeatOf(holder), Date.now() + SILENCE_MILLISECONDS];
    while (isAlive(holder) && lastBeatOf(holder) === beat && Date.now() < giveUp) await sleep(250);
  }
}

/** On Linux: when the process started, which tells it from a later one with its id, and whether it is no zombie. */
function processStatus(pid: number): { started: string; running: boolean } | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { started: fields[19], running: fields[0] !== 'Z' };
  } catch {
    return undefined;
  }
}
