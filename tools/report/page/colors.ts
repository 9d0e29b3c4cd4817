export type Rgb = readonly number[];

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
/** Five stops of viridis. */
const RAMP = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'].map(rgbOf);

export function rgbOf(hex: string): Rgb {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

export function cssOf(color: Rgb): string {
  return `rgb(${color.map(Math.round).join(',')})`;
}

export function mixed(from: Rgb, to: Rgb, share: number): Rgb {
  return from.map((channel, nth) => channel + share * (to[nth] - channel));
}

export function distinct(nth: number): string {
  return DISTINCT[nth % DISTINCT.length];
}

/** From dark at 0 to bright at 1. */
export function ramp(share: number): Rgb {
  const stop = Math.min(Math.floor(share * (RAMP.length - 1)), RAMP.length - 2);
  return mixed(RAMP[stop], RAMP[stop + 1], share * (RAMP.length - 1) - stop);
}
