import type { Quantity } from '../engine/schedule/system.js';

/** The columns of a table whose rows are the points of curves on a ternary diagram. */
export function ternaryTable(corners: readonly string[], description: string): Record<string, Quantity> {
  return {
    curve: { description: 'The curve that the point is on', role: 'identity' },
    ...Object.fromEntries(corners.map((name) => [name, { description, role: 'corner' }])),
  };
}
