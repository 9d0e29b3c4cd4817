import { Option } from 'commander';
import { EXPORT_FORMATS, type ExportOptions, exportRun } from '../formats/export/export.js';
import { IMPORT_FORMATS } from '../formats/import/readers.js';
import { type ImportOptions, importRun } from '../library/runs.js';
import { type ReportOptions, report } from '../report/report.js';
import { parseCount, parseList, parseNaming, parseObserver, parseTime, parseWhole } from './arguments.js';
import { type Flags, type Invocation, onWarning, print } from './invocation.js';

export function addFileCommands(invocation: Invocation): void {
  invocation
    .command('report <directory>', 'Write one HTML file on a run or a sweep.')
    .option('--out <file>', 'the default is report.html in the directory')
    .option('--beside <directory>', 'another run, to draw with this one')
    .action((directory: string, flags: Flags<ReportOptions>) =>
      print(flags, { path: report(directory, flags) }, ({ path }) => `Wrote ${path}.`),
    );

  invocation
    .command('export <directory>', "Write a run's frames in another program's format.")
    .requiredOption('--format <format>', EXPORT_FORMATS.join(', '))
    .option('--out <path>', 'a new file, or for vtk and png a new directory; the default is in exports/ in the run')
    .option('--from <time>', 'leave out earlier frames', parseTime)
    .option('--to <time>', 'leave out later frames', parseTime)
    .option('--pixels <count>', 'the longer side of a picture; 600 unless set', parseCount)
    .option('--species <names>', 'the particles to draw', parseList)
    .option('--field <name>', 'the field to draw, as component.field')
    .option('--layer <z>', 'the slice of a cubic lattice to draw', parseWhole)
    .action((directory: string, flags: Flags<ExportOptions>) =>
      print(
        flags,
        exportRun(directory, { ...flags, onWarning }),
        ({ path, frames }) => `Wrote ${frames} frame${frames > 1 ? 's' : ''} to ${path}.`,
      ),
    );

  invocation
    .recording('import <file>', "Run observers over another program's trajectory, into a run directory.")
    .option('--observe <observer>', 'a name, or "name: { option: value }"; may be repeated', parseObserver)
    .option('--species <type=name>', "names for the file's types, as in 1=solvent,2=polymer", parseNaming)
    .option(
      '--step-length <time>',
      "the time of one of the file's steps, where it gives no times; 1 unless set",
      parseTime,
    )
    .option('--relax <time>', 'averages cover the time after this', parseTime)
    .option('--dimensions <count>', '2 or 3, where the file leaves it open', parseCount)
    .option('--lattice', 'take the points for the sites of a square or cubic lattice')
    .addOption(
      new Option('--format <format>', 'by default, it is told from what the file holds').choices(IMPORT_FORMATS),
    )
    .option('--out <directory>', 'a new directory; the default is runs/<name>-<number>')
    .action((file: string, flags: Flags<ImportOptions>) =>
      invocation.simulate(flags, (options) => importRun(file, options)),
    );
}
