import { Option } from 'commander';
import { Plan } from '../sweep/plan.js';
import type { SweepSummary } from '../sweep/status.js';
import { concludeSweep, type ExecutorOptions, type SweepOptions, sweep } from '../sweep/sweep.js';
import { performTask, type TaskOptions } from '../sweep/task.js';
import {
  parseAssignment,
  parseCount,
  parseDuration,
  parseSeed,
  parseTime,
  parseTimeLimit,
  parseVariation,
  parseWhole,
} from './arguments.js';
import { EXIT, type Flags, type Invocation, onWarning, print } from './invocation.js';
import { describeSweep } from './print.js';

export function addSweepCommands(invocation: Invocation): void {
  invocation
    .command(
      'sweep <scenario>',
      'Run a scenario over a grid of parameters, in replicas. Given again, it does what is missing.',
    )
    .requiredOption('--out <directory>', 'a new directory, or that of the same sweep')
    .option(
      '--vary <name=values>',
      'values such as 1,2,5, or a range such as 0:1:0.25 or 1:1000:x10; may be repeated',
      parseVariation,
    )
    .option('--replicas <count>', 'runs at each point; 1 unless set', parseCount)
    .option('--set <name=value>', 'change a parameter in every run; may be repeated', parseAssignment)
    .option('--seed <seed>', "what the runs' seeds are derived from", parseSeed)
    .option('--until <time>', "when each run ends, in the scenario's unit of time", parseTime)
    .option('--fork <directory>', "start every run from this run's last checkpoint")
    .option('--checkpoint-every <duration>', 'wall time between checkpoints; 10m unless set', parseDuration)
    .option('--allow-modules', 'run the code that the scenario lists under "modules"')
    .addOption(
      new Option('--executor <executor>', 'where the runs are made; local unless set').choices(['local', 'slurm']),
    )
    .option('--jobs <count>', 'the most runs at a time', parseCount)
    .option('--cores <count>', 'for each run; 1 unless set', parseCount)
    .option('--dry-run', 'print the runs that are missing, or the Slurm script, and write nothing')
    .option('--max-wall <duration>', 'local: stop every run with a checkpoint after this wall time', parseDuration)
    .option('--partition <name>', 'slurm: the partition')
    .option('--account <name>', 'slurm: the account')
    .option('--time <duration>', 'slurm: the time limit, at which a run is requeued', parseTimeLimit)
    .option('--array-limit <count>', "slurm: the most elements of the array, if fewer than the cluster's", parseCount)
    .option(
      '--sbatch <option>',
      'slurm: another option, as in --sbatch=--mem=4G; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--wait', 'slurm: stay until the job has ended')
    .action((scenario: string, flags: Flags<SweepOptions>) =>
      runSweep(invocation, flags, (options) => sweep(scenario, options)),
    );

  invocation.program
    .command('sweep-task <directory>', { hidden: true })
    .requiredOption('--element <place>', 'the first of its runs', parseWhole)
    .requiredOption('--elements <count>', 'the step from each of its runs to the next', parseCount)
    .option('--threads <count>', 'for each run', parseCount)
    .option('--allow-modules', 'run the code that the scenario lists under "modules"')
    .option('--collect', 'write the tables and the report if it is the last to end')
    .action(async (directory: string, flags: TaskOptions & { collect?: boolean }) => {
      const [plan, { signal }] = [Plan.open(directory), invocation];
      await performTask(plan, { ...flags, signal, onWarning });
      if (signal.aborted) invocation.exitStatus = EXIT.stopped;
      else if (flags.collect) await concludeSweep(plan);
    });
}

export async function runSweep<Options extends ExecutorOptions>(
  invocation: Invocation,
  flags: Flags<Options>,
  work: (options: Options) => Promise<SweepSummary>,
): Promise<void> {
  const onRun: ExecutorOptions['onRun'] = ({ directory, status, ended, of }) =>
    console.error(`${ended} of ${of}: ${directory} ${status === 'waiting' ? 'stopped' : status}`);
  const summary = await work({ ...flags, signal: invocation.signal, onWarning, onRun });
  print(flags, summary, describeSweep);
  invocation.exitStatus = flags.dryRun || summary.status === 'running' ? EXIT.finished : EXIT[summary.status];
}
