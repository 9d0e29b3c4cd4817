import { Command, CommanderError } from 'commander';
import { InputError, isDiskFull, isMistake, messageOf } from '../../engine/errors.js';
import { RIPEN_VERSION } from '../../engine/package.js';
import { init, list } from '../library/built-ins.js';
import type { ValidateOptions } from '../validate/validate.js';
import { addFileCommands } from './file-commands.js';
import { EXIT, type Flags, Invocation, print } from './invocation.js';
import { describeBuiltIns, describeChecks } from './print.js';
import { addRunCommands } from './run-commands.js';
import { addSweepCommands } from './sweep-commands.js';

export function commandsFor(signal: AbortSignal): Invocation {
  const program = new Command('ripen')
    .description('Monte Carlo simulation of how phases nucleate, grow and coarsen.')
    .version(RIPEN_VERSION)
    .exitOverride();
  const invocation = new Invocation(program, signal);
  for (const add of [addRunCommands, addSweepCommands, addFileCommands, addBuiltInCommands]) add(invocation);
  return invocation;
}

/** Runs one command line, and returns its exit status. */
export async function execute(commandLine: readonly string[], signal: AbortSignal): Promise<number> {
  const invocation = commandsFor(signal);
  try {
    await invocation.program.parseAsync(commandLine, { from: 'user' });
    return invocation.exitStatus;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.finished : EXIT.badInput;
    const message = isDiskFull(error)
      ? `The disk is full. Free some space, and try again (${messageOf(error)}).`
      : messageOf(error);
    console.error(`ripen: ${isMistake(error) ? error.stack : message}`);
    return error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}

function addBuiltInCommands(invocation: Invocation): void {
  invocation
    .command('list [name]', 'List the built-in scenarios and their parameters, or those of one.')
    .action((name: string | undefined, flags: Flags) => print(flags, list(name), describeBuiltIns));

  invocation.program
    .command('init <name> [file]')
    .description('Copy a built-in scenario to a file, to edit.')
    .action((name: string, file?: string) => {
      const written = init(name, file);
      console.log(`Wrote ${written}. Run it with: ripen run ${written}`);
    });

  invocation
    .command('validate [name]', "Run the built-in scenarios' reference checks.")
    .option('--quick', 'leave out the checks that take more than a few seconds')
    .option('--paper', 'add the checks at the scale of the papers, which take hours')
    .option('--out <directory>', 'where those keep their runs, and continue them; the default is runs/validate')
    .action(async (name: string | undefined, flags: Flags<ValidateOptions>) => {
      const { signal } = invocation;
      const onStart = (title: string): void => console.error(`Checking ${title}`);
      const { validate } = await import('../validate/validate.js');
      try {
        const results = await validate(name, { ...flags, signal, onStart });
        print(flags, results, describeChecks);
        invocation.exitStatus = results.every(({ passed }) => passed) ? EXIT.finished : EXIT.failed;
      } catch (error) {
        if (error !== signal.reason) throw error;
        invocation.exitStatus = EXIT.stopped;
      }
    });
}
