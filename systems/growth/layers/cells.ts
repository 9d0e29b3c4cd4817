import { lastUpTo } from '../../../engine/numerics/roots.js';
import type { Layer, LayerState, Power } from './parts.js';

export type Cells = Pick<LayerState, 'from' | 'thickness' | 'faces' | 'centres' | 'volumes'>;

export function areaAt(power: Power, radius: number): number {
  return power === 0 ? 1 : power === 1 ? radius : radius * radius;
}

/** Of a shell, without the cancellation that a difference of two balls has. */
export function volumeOf(power: Power, from: number, width: number): number {
  return width * (power === 0 ? 1 : power === 1 ? from + width / 2 : from * from + from * width + (width * width) / 3);
}

/**
 * Cuts a layer into cells whose widths rise by one factor from each to the next. Around a small particle they crowd further, so that
 * they stay fine beside its radius. In a layer that flows, each cell keeps its share of the volume.
 */
export function cellsOf({ cells, crowding, flows }: Layer, power: Power, from: number, thickness: number): Cells {
  const ratio = Math.abs(crowding) + (power > 0 && from > 0 && crowding > 0 && !flows ? thickness / from : 0);
  const growth = Math.log1p(ratio);
  const crowded = (share: number): number => (ratio > 1e-9 ? Math.expm1(share * growth) / ratio : share);
  const whole = volumeOf(power, from, thickness);
  const offsetAt = (half: number): number => {
    const even = half / (2 * cells);
    const share = crowding < 0 ? 1 - crowded(1 - even) : crowded(even);
    return flows && power > 0
      ? ((power + 1) * (volumeOf(power, 0, from) + share * whole)) ** (1 / (power + 1)) - from
      : share * thickness;
  };
  const faces = new Float64Array(cells + 1).map((_, face) => (face === cells ? thickness : face && offsetAt(2 * face)));
  const centres = new Float64Array(cells).map((_, cell) => offsetAt(2 * cell + 1));
  return {
    from,
    thickness,
    faces,
    centres,
    volumes: centres.map((_, cell) => volumeOf(power, from + faces[cell], faces[cell + 1] - faces[cell])),
  };
}

/** A component at a distance from the layer's start: linear between the centres of the cells and the boundaries. */
export function valueIn(
  { thickness, centres, inner, outer, values }: LayerState,
  component: number,
  offset: number,
): number {
  const below = offset < centres[0] ? -1 : lastUpTo(centres, offset);
  const [low, high] = [centres[below] ?? 0, centres[below + 1] ?? thickness];
  const before = values[below * inner.length + component] ?? inner[component];
  const after = values[(below + 1) * inner.length + component] ?? outer[component];
  return before + ((after - before) * (offset - low)) / (high - low);
}

/** Each point's distance from the layer's start, and a component there, with both boundaries. */
export function profileOf(
  { thickness, centres, inner, outer, values }: LayerState,
  component: number,
): [offset: number, value: number][] {
  return [
    [0, inner[component]],
    ...Array.from(centres, (centre, cell): [number, number] => [centre, values[cell * inner.length + component]]),
    [thickness, outer[component]],
  ];
}
