import type { Series } from './content.js';

/** The series of a quantity, and then those of the one that it is declared to stand beside, each named. */
export function together(
  name: string,
  own: readonly Series[],
  otherName = '',
  others: readonly Series[] = [],
): readonly Series[] {
  if (!others.some(({ y }) => y.some((value) => value !== null))) return own;
  const named =
    (quantity: string) =>
    (series: Series): Series => ({ ...series, label: [quantity, series.label].filter(Boolean).join(', ') });
  return [...own.map(named(name)), ...others.map((series) => ({ ...named(otherName)(series), isReference: true }))];
}
