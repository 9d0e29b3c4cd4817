/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLORS = ['#f5f5f0', '#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442', '#000000'];

/** Each species' red, green and blue. */
export function paletteOf(species: Readonly<Record<string, { color?: string } | null>>, firstColor = 0): number[][] {
  return Object.values(species).map((properties, index) => {
    const color = properties?.color ?? COLORS[firstColor + index];
    if (color) return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
    return [97, 157, 211].map((stride) => (index * stride) % 256);
  });
}

export function hexOf(color: readonly number[]): string {
  return `#${color.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}
