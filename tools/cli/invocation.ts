import type { Command } from 'commander';
import type { Controls } from '../../engine/run/drive.js';
import type { Summary } from '../../engine/run/summary.js';
import { parseCount, parseDuration } from './arguments.js';
import { describeRun } from './print.js';
import { ProgressDisplay } from './progress.js';

export const EXIT = { finished: 0, failed: 1, badInput: 2, stopped: 75 } as const;

export type Flags<Options = object> = Options & { json?: boolean };

export function print<Result>({ json }: Flags, result: Result, describe: (result: Result) => string): void {
  console.log(json ? JSON.stringify(result, null, 2) : describe(result));
}

export function onWarning(message: string): void {
  console.error(`Warning: ${message}`);
}

/** One command line: the commands that it may name, and how it ends. */
export class Invocation {
  exitStatus: number = EXIT.finished;

  constructor(
    readonly program: Command,
    readonly signal: AbortSignal,
  ) {}

  command(usage: string, description: string): Command {
    return this.program.command(usage).description(description).option('--json', 'print one JSON value');
  }

  /** One that runs systems. */
  simulating(usage: string, description: string): Command {
    return this.command(usage, description)
      .option('--threads <count>', 'the default is as many as help', parseCount)
      .option('--allow-modules', 'run the code that the scenario lists under "modules"');
  }

  /** One that also writes checkpoints. */
  recording(usage: string, description: string): Command {
    return this.simulating(usage, description)
      .option('--checkpoint-every <duration>', 'wall time between checkpoints; 10m unless set', parseDuration)
      .option('--max-wall <duration>', 'stop with a checkpoint within this wall time', parseDuration);
  }

  async simulate<Options extends Controls & { maxWall?: number }>(
    flags: Flags<Options>,
    work: (options: Options) => Promise<Summary>,
  ): Promise<void> {
    const display = new ProgressDisplay();
    const controls: Controls = {
      signal: this.signal,
      onProgress: flags.json && !process.stderr.isTTY ? undefined : (progress) => display.show(progress),
      onWarning,
    };
    // A scheduler's limit counts from the start of the process.
    const maxWall = flags.maxWall && Math.max(flags.maxWall - process.uptime(), Number.MIN_VALUE);
    const summary = await work({ ...flags, ...controls, maxWall }).finally(() => display.stop());
    print(flags, summary, describeRun);
    this.exitStatus =
      summary.status === 'finished' || summary.status === 'stopped' ? EXIT[summary.status] : EXIT.failed;
  }
}
