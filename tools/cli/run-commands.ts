import { inspect } from '../../engine/run/summary.js';
import { type ReplayOptions, type ResumeOptions, type RunOptions, replay, resume, run } from '../library/runs.js';
import { isSweep } from '../sweep/plan.js';
import { inspectSweep, resumeSweep } from '../sweep/sweep.js';
import { parseAssignment, parseObserver, parseSeed, parseTime } from './arguments.js';
import { type Flags, type Invocation, print } from './invocation.js';
import { describeRun, describeSweep } from './print.js';
import { runSweep } from './sweep-commands.js';

const UNTIL = ['--until <time>', "when to end, in the scenario's unit of time", parseTime] as const;

export function addRunCommands(invocation: Invocation): void {
  invocation
    .recording('run <scenario>', 'Run a built-in scenario, or a YAML or JSON file.')
    .option(...UNTIL)
    .option('--out <directory>', 'a new directory; the default is runs/<name>-<number>')
    .option('--set <name=value>', 'change a parameter; may be repeated', parseAssignment)
    .option('--seed <seed>', 'a number or any text', parseSeed)
    .action((scenario: string, flags: Flags<RunOptions>) =>
      invocation.simulate(flags, (options) => run(scenario, options)),
    );

  invocation
    .recording('resume <directory>', 'Continue a run from its newest good checkpoint, or a sweep on this machine.')
    .option(...UNTIL)
    .action((directory: string, flags: Flags<ResumeOptions>) =>
      isSweep(directory)
        ? runSweep(invocation, { ...flags, cores: flags.threads }, (options) => resumeSweep(directory, options))
        : invocation.simulate(flags, (options) => resume(directory, options)),
    );

  invocation
    .simulating('replay <directory>', 'Simulate a stretch of a run again, to observe it anew or to verify it.')
    .option('--from <time>', 'start of the stretch', parseTime)
    .option('--to <time>', 'end of the stretch', parseTime)
    .option('--observe <observer>', 'a name, or "name: { option: value }"; may be repeated', parseObserver)
    .option('--every <time>', 'the interval between samples', parseTime)
    .option('--verify', 'compare with the recorded hashes')
    .option('--out <directory>', 'a new directory; the default is replays/<number> in the run')
    .action((directory: string, flags: Flags<ReplayOptions>) =>
      invocation.simulate(flags, (options) => replay(directory, options)),
    );

  invocation
    .command('inspect <directory>', 'Show the summary of a run or a sweep.')
    .action((directory: string, flags: Flags) => {
      if (isSweep(directory)) print(flags, inspectSweep(directory), describeSweep);
      else print(flags, inspect(directory), describeRun);
    });
}
