import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../engine/errors.js';
import { RIPEN_VERSION } from '../../engine/package.js';
import type { Controls } from '../../engine/run/drive.js';
import { inspect, type Summary } from '../../engine/run/summary.js';
import { init, list } from '../library/built-ins.js';
import { type ReplayOptions, type ResumeOptions, type RunOptions, replay, resume, run } from '../library/runs.js';
import { type ValidateOptions, validate } from '../validate/validate.js';
import { parseAssignment, parseCount, parseDuration, parseObserver, parseSeed, parseTime } from './arguments.js';
import { describeBuiltIns, describeChecks, describeRun } from './print.js';
import { ProgressDisplay } from './progress.js';

const EXIT = { finished: 0, failed: 1, badInput: 2, stopped: 75 } as const;

type Flags<Options> = Options & { json?: boolean };

/** Runs one command line, and returns its exit status. */
export async function execute(commandLine: readonly string[], signal: AbortSignal): Promise<number> {
  const invocation = new Invocation(signal);
  try {
    await invocation.program().parseAsync(commandLine, { from: 'user' });
    return invocation.exitStatus;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.finished : EXIT.badInput;
    // A mistake in code, as opposed to trouble with input or the machine, is shown with its stack.
    const isMistake = error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError;
    console.error(`ripen: ${isMistake ? error.stack : messageOf(error)}`);
    return error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}

class Invocation {
  exitStatus: number = EXIT.finished;

  constructor(private readonly signal: AbortSignal) {}

  program(): Command {
    const program = new Command('ripen')
      .description('Monte Carlo simulation of how phases nucleate, grow and coarsen.')
      .version(RIPEN_VERSION)
      .exitOverride();
    const command = (usage: string, description: string): Command =>
      program.command(usage).description(description).option('--json', 'print one JSON value');
    const simulating = (usage: string, description: string): Command =>
      command(usage, description)
        .option('--threads <count>', 'the default is as many as help', parseCount)
        .option('--allow-modules', 'run the code that the scenario lists under "modules"');
    const recording = (usage: string, description: string): Command =>
      simulating(usage, description)
        .option('--until <time>', "when to end, in the scenario's unit of time", parseTime)
        .option('--checkpoint-every <duration>', 'wall time between checkpoints; 10m unless set', parseDuration)
        .option('--max-wall <duration>', 'stop with a checkpoint within this wall time', parseDuration);

    recording('run <scenario>', 'Run a built-in scenario, or a YAML or JSON file.')
      .option('--out <directory>', 'a new directory; the default is runs/<name>-<number>')
      .option('--set <name=value>', 'change a parameter; may be repeated', parseAssignment)
      .option('--seed <seed>', 'a number or any text', parseSeed)
      .action((scenario: string, flags: Flags<RunOptions>) =>
        this.simulate(flags, (options) => run(scenario, options)),
      );

    recording('resume <directory>', 'Continue a run from its newest good checkpoint.').action(
      (directory: string, flags: Flags<ResumeOptions>) => this.simulate(flags, (options) => resume(directory, options)),
    );

    simulating('replay <directory>', 'Simulate a stretch of a run again, to observe it anew or to verify it.')
      .option('--from <time>', 'start of the stretch', parseTime)
      .option('--to <time>', 'end of the stretch', parseTime)
      .option('--observe <observer>', 'a name, or "name: { option: value }"; may be repeated', parseObserver)
      .option('--every <time>', 'the interval between samples', parseTime)
      .option('--verify', 'compare with the recorded hashes')
      .option('--out <directory>', 'a new directory; the default is replays/<number> in the run')
      .action((directory: string, flags: Flags<ReplayOptions>) =>
        this.simulate(flags, (options) => replay(directory, options)),
      );

    command('inspect <directory>', 'Show the summary of a run.').action((directory: string, flags: Flags<object>) =>
      print(flags, inspect(directory), describeRun),
    );

    command('list', 'List the built-in scenarios and their parameters.').action((flags: Flags<object>) =>
      print(flags, list(), describeBuiltIns),
    );

    program
      .command('init <name> [file]')
      .description('Copy a built-in scenario to a file, to edit.')
      .action((name: string, file?: string) => {
        const written = init(name, file);
        console.log(`Wrote ${written}. Run it with: ripen run ${written}`);
      });

    command('validate [name]', "Run the built-in scenarios' reference checks.")
      .option('--paper', 'add the checks at the scale of the papers, which take an hour or more')
      .option('--out <directory>', 'where those keep their runs, and continue them; the default is runs/validate')
      .action((name: string | undefined, flags: Flags<ValidateOptions>) => this.validate(name, flags));

    return program;
  }

  private async simulate<Options extends Controls & { maxWall?: number }>(
    flags: Flags<Options>,
    work: (options: Options) => Promise<Summary>,
  ): Promise<void> {
    const display = new ProgressDisplay();
    const controls: Controls = {
      signal: this.signal,
      onProgress: flags.json && !process.stderr.isTTY ? undefined : (progress) => display.show(progress),
      onWarning: (message) => console.error(`Warning: ${message}`),
    };
    // A scheduler's limit counts from the start of the process.
    const maxWall = flags.maxWall && Math.max(flags.maxWall - process.uptime(), Number.MIN_VALUE);
    const summary = await work({ ...flags, ...controls, maxWall }).finally(() => display.stop());
    print(flags, summary, describeRun);
    this.exitStatus =
      summary.status === 'finished' || summary.status === 'stopped' ? EXIT[summary.status] : EXIT.failed;
  }

  private async validate(name: string | undefined, flags: Flags<ValidateOptions>): Promise<void> {
    const onStart = (title: string): void => console.error(`Checking ${title}`);
    try {
      const results = await validate(name, { ...flags, signal: this.signal, onStart });
      print(flags, results, describeChecks);
      this.exitStatus = results.every(({ passed }) => passed) ? EXIT.finished : EXIT.failed;
    } catch (error) {
      if (error !== this.signal.reason) throw error;
      this.exitStatus = EXIT.stopped;
    }
  }
}

function print<Result>({ json }: Flags<object>, result: Result, describe: (result: Result) => string): void {
  console.log(json ? JSON.stringify(result, null, 2) : describe(result));
}
