import type { Rgb } from '../../../systems/palette.js';

/** Okabe and Ito's, which stay apart under colour blindness, and then some of Paul Tol's. */
const DISTINCT = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#332288',
  '#882255',
  '#999933',
  '#44aa99',
  '#aa4499',
  '#444444',
];

export function cssOf(color: Rgb): string {
  return `rgb(${color.map(Math.round).join(',')})`;
}

export function distinct(nth: number): string {
  return DISTINCT[nth % DISTINCT.length];
}
