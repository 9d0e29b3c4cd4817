import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ReplaySummary } from '../../engine/run/replay.js';
import type { Summary } from '../../engine/run/summary.js';
import type { Parameter } from '../../engine/scenario/parameters.js';
import { splitUnit } from '../../engine/scenario/units.js';
import type { BuiltIn } from '../library/built-ins.js';
import { figure } from '../report/numbers.js';
import { describeStatus } from '../report/of-run.js';
import { REPORT_FILE } from '../report/report.js';
import { RESULTS_FILE } from '../sweep/collect.js';
import { describeCounts, type SweepSummary } from '../sweep/status.js';
import type { CheckResult } from '../validate/validate.js';

/** Rows of cells, in aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function describeRun(summary: Summary & Partial<ReplaySummary>): string {
  const { status, directory, performance, verification } = summary;
  const facts = [
    ['directory', directory],
    ['status', describeStatus(summary)],
    ...(summary.events ?? []).map(({ name, time: at }) => ['event', `${name}, at ${figure(at)}`]),
    [
      'parameters',
      Object.entries(summary.parameters)
        .map(([name, value]) => `${name}=${value}`)
        .join(' '),
    ],
    ['seed', String(summary.seed)],
    ['method', performance.path ?? ''],
    [
      'speed',
      `${figure(performance.rate, 3)} ${performance.unit} on ${performance.threads} thread${performance.threads > 1 ? 's' : ''}`,
    ],
    ['state hash', summary.stateHash],
    ['error', summary.error ?? ''],
    ['verified', verification ? describeVerification(verification) : ''],
  ];
  const declared = summary.outputs.values ?? {};
  const values = Object.entries(summary.values)
    .filter(([name]) => !declared[name]?.errorOf)
    .map(([name, value]) => {
      const average = summary.averages[name];
      const shown = average && average.warning !== 'uneven' && average.error !== null;
      if (shown && declared[name]?.cumulative) return [name, `${figure(value)} ± ${figure(average.error, 2)}`];
      return [
        name,
        `${figure(value)} ${value === null ? '' : (declared[name]?.unit ?? '')}`,
        shown ? `average ${figure(average.mean)} ± ${figure(average.error, 2)}` : '',
      ];
    });
  const resumable = summary.from === undefined && (status === 'stopped' || status === 'interrupted');
  return [
    table(facts.filter(([, text]) => text)),
    table(values),
    summary.warnings.map((warning) => `Warning: ${warning}`).join('\n'),
    resumable ? `Continue it with: ripen resume ${directory}` : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}

function describeVerification({ identical, checked, differsAt }: NonNullable<ReplaySummary['verification']>): string {
  return identical
    ? `identical at ${checked} recorded hashes`
    : `NO: the replay differs from the run at time ${differsAt}`;
}

export function describeSweep(summary: SweepSummary): string {
  const { status, directory, failures, job, script } = summary;
  if (script !== undefined) return script.trimEnd();
  const inQueue = Object.entries(job?.elements ?? {}).map(([state, count]) => `${count} ${state}`);
  const written = [RESULTS_FILE, REPORT_FILE]
    .map((file) => join(directory, file))
    .filter((path) => !job && existsSync(path));
  const facts = [
    ['directory', directory],
    ['status', `${status}: ${describeCounts(summary)}`],
    ['slurm job', job ? `${job.id}, with its elements ${inQueue.join(', ')}` : ''],
    ['results', written.join(', ')],
  ];
  const next = job
    ? `Follow it with: ripen inspect ${directory}`
    : status === 'stopped'
      ? 'Give the same command again to continue.'
      : '';
  const failed = failures.map((failure) => `Failed: ${failure.directory}: ${failure.error}`);
  return [table(facts.filter(([, text]) => text)), failed.join('\n'), next].filter(Boolean).join('\n\n');
}

/** As `--set` would take it, except that a formula is left out. */
function describeDefault(value: Parameter['value'], parameters: BuiltIn['parameters']): string {
  if (Array.isArray(value)) return JSON.stringify(value);
  if (typeof value === 'number') return figure(value, 17);
  if (typeof value !== 'string' || !value.includes(' ')) return String(value);
  const [magnitude] = splitUnit(value, (word) => Object.hasOwn(parameters, word)) ?? [];
  return magnitude === undefined || magnitude.startsWith('(') ? '(derived)' : value;
}

export function describeBuiltIns(builtIns: readonly BuiltIn[]): string {
  const describe = ({ name, description, parameters }: BuiltIn): string => {
    const rows = Object.entries(parameters).map(([parameter, { value, unit, choices, description: meaning }]) => [
      `  ${parameter}`,
      describeDefault(value, parameters),
      unit ?? '',
      meaning ?? choices?.join(', ') ?? '',
    ]);
    return `${name}: ${description}\n${table(rows)}`;
  };
  return builtIns.map(describe).join('\n\n');
}

export function describeChecks(results: readonly CheckResult[]): string {
  const rows = results.map(({ scenario, check, reference, provenance, measured, tolerance, side, passed }) => [
    `${scenario}: ${check}`,
    figure(reference),
    provenance,
    figure(measured),
    `${side ? `${side} by` : '±'} ${figure(tolerance, 2)}`,
    passed ? 'pass' : 'MISS',
  ]);
  const missed = results.filter(({ passed }) => !passed).length;
  const header = ['check', 'reference', 'provenance', 'measured', 'tolerance', 'verdict'];
  return `${table([header, ...rows])}\n\n${results.length - missed} checks hold, ${missed} missed`;
}
