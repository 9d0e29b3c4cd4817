export type Rgb = readonly number[];

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLORS = ['#f5f5f0', '#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442', '#000000'];
/** Five stops of viridis. */
const RAMP = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'].map(rgbOf);

export function rgbOf(hex: string): Rgb {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

export function mixed(from: Rgb, to: Rgb, share: number): Rgb {
  return from.map((channel, nth) => channel + share * (to[nth] - channel));
}

/** From dark at 0 to bright at 1. */
export function ramp(share: number): Rgb {
  const stop = Math.min(Math.floor(share * (RAMP.length - 1)), RAMP.length - 2);
  return mixed(RAMP[stop], RAMP[stop + 1], share * (RAMP.length - 1) - stop);
}

/** Each species' red, green and blue. */
export function paletteOf(species: Readonly<Record<string, { color?: string } | null>>, firstColor = 0): number[][] {
  return Object.values(species).map((properties, index) => {
    const color = properties?.color ?? COLORS[firstColor + index];
    if (color) return [...rgbOf(color)];
    return [97, 157, 211].map((stride) => (index * stride) % 256);
  });
}

export function hexOf(color: readonly number[]): string {
  return `#${color.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}
