// Numbers for people to read.

export function figure(value: number | null, digits = 6): string {
  if (value === null || Number.isNaN(value)) return 'undefined';
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e7 || (digits <= 3 && Math.abs(rounded) >= 1e5)
    ? rounded.toExponential().replace('+', '')
    : String(rounded);
}

/** The mean to the second digit of its error. */
export function withError(mean: number, error: number): string {
  if (!(error > 0)) return figure(mean);
  const digits = Math.floor(Math.log10(Math.abs(mean) || error)) - Math.floor(Math.log10(error)) + 2;
  return `${figure(mean, Math.min(Math.max(digits, 1), 12))} ± ${figure(error, 2)}`;
}
