import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { inspect, type Summary } from '../../engine/run/summary.js';
import { readDocument } from '../../engine/scenario/document.js';
import { describeParameter, type ParameterDeclarations } from '../../engine/scenario/parameters.js';
import { readSource } from '../../engine/scenario/source.js';
import { SCENARIO_FILE } from '../../engine/storage/run-directory.js';
import type { Content, Table } from './content.js';
import { filmOf } from './film.js';
import { figure, withError } from './numbers.js';
import { seriesFigures } from './series.js';
import { listings, tableFigures } from './tables.js';

export function runContent(directory: string): Content {
  const summary = inspect(directory);
  const { status, error, events = [] } = summary;
  const { description, parameters } = readDocument(readSource(join(directory, SCENARIO_FILE)));
  const warnings = new Set([...(error ? [error] : []), ...summary.warnings]);
  const film = filmOf(directory, (warning) => warnings.add(warning));
  const rows = events.map(({ name, time }) => [name, figure(time)]);
  const asOf = status === 'running' ? '. Results are as of that checkpoint, and figures go on to the last sample' : '';
  return {
    title: summary.name ?? basename(resolve(directory)),
    description,
    status: describeStatus(summary) + asOf,
    warnings: [...warnings],
    film,
    sections: [
      {
        title: 'Against time',
        figures: seriesFigures(summary),
        tables: rows.length > 0 ? [{ title: 'Events', header: ['', 'time'], rows }] : [],
      },
      { title: 'Profiles, distributions and histories', figures: tableFigures(summary), tables: listings(summary) },
    ],
    tables: [
      resultsOf(summary),

      parameterTable(parameters, summary.parameters),
      provenanceOf(summary),
    ],
    scenario: readFileSync(join(directory, SCENARIO_FILE), 'utf8'),
  };
}

export function describeStatus({ status, time, until, timeUnit = '', endedBy }: Summary): string {
  if (endedBy) return `${`${status} at ${figure(time)} ${timeUnit}`.trimEnd()}: ${endedBy}`;
  return until > 0 ? `${status} at ${time} of ${until} ${timeUnit}`.trimEnd() : status;
}

function resultsOf({ values, averages, outputs }: Summary): Table {
  const rows = Object.entries(values)
    .filter(([name]) => !outputs.values?.[name]?.errorOf)
    .map(([name, last]) => {
      const { mean, error, warning } = averages[name] ?? {};
      const shown = error != null && warning !== 'uneven';
      return [
        name,
        figure(last, 5),
        shown ? `${withError(mean, error)}${warning ? ` (${warning})` : ''}` : '',
        outputs.values?.[name]?.unit ?? '',
      ];
    });
  return { title: 'Results', header: ['', 'last', 'average', 'unit'], rows };
}

export function parameterTable(declared: ParameterDeclarations, values: Readonly<Record<string, unknown>>): Table {
  const rows = Object.entries(declared).map(([name, declaration]) => {
    const { value, unit = '', description = '' } = describeParameter(declaration);
    const shown = values[name] ?? value;
    return [name, typeof shown === 'number' ? figure(shown, 8) : String(shown), unit, description];
  });
  return { title: 'Parameters', header: ['', 'value', 'unit', ''], rows };
}

function provenanceOf({ ripen, seed, stateHash, time, performance }: Summary): Table {
  const { rate, unit, threads, seconds, path } = performance;
  const rows = [
    ['Ripen', ripen],
    ['seed', String(seed)],
    [`state hash at ${time}`, stateHash],
    ['method', path ?? ''],
    [
      'speed',
      seconds > 0
        ? `${figure(rate, 3)} ${unit} on ${threads} thread${threads > 1 ? 's' : ''}, for ${figure(seconds, 3)} s`
        : '',
    ],
  ];
  return { title: 'Provenance', header: [], rows: rows.filter(([, text]) => text) };
}
