import type { ReplaySummary } from '../../engine/run/replay.js';
import type { Summary } from '../../engine/run/summary.js';
import type { BuiltIn } from '../library/built-ins.js';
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

export function figure(value: number | null, digits = 6): string {
  if (value === null || Number.isNaN(value)) return 'undefined';
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e7 || (digits <= 3 && Math.abs(rounded) >= 1e5)
    ? rounded.toExponential().replace('+', '')
    : String(rounded);
}

export function describeRun(summary: Summary & Partial<ReplaySummary>): string {
  const { status, time, until, timeUnit = '', directory, performance, verification } = summary;
  const facts = [
    ['directory', directory],
    ['status', `${status} at ${time} of ${until} ${timeUnit}`],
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
  const values = Object.entries(summary.values).map(([name, value]) => {
    const average = summary.averages[name];
    const shown = average && average.warning !== 'uneven' && average.error !== null;
    return [name, figure(value), shown ? `average ${figure(average.mean)} ± ${figure(average.error, 2)}` : ''];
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

export function describeBuiltIns(builtIns: readonly BuiltIn[]): string {
  const describe = ({ name, description, parameters }: BuiltIn): string => {
    const rows = Object.entries(parameters).map(([parameter, { value, unit, choices, description: meaning }]) => [
      `  ${parameter}`,
      typeof value === 'string' && value.includes(' ') ? '(derived)' : String(value),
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
