import { areaAt } from './cells.js';
import type { Conduction, Layer, LayerState, Side } from './parts.js';

export function conductionFor(components: number): Conduction {
  return { fluxes: new Float64Array(components), diffusivities: new Float64Array(components) };
}

interface Motion {
  /** The rate at which the volume within the layer's start grows, and that of each cell. */
  readonly swept: number;
  readonly growths: Float64Array;
  /** Of its two boundaries. */
  readonly speeds: readonly number[];
}

/** Adds to each cell's residual what leaves it, and returns the layer's two sides. */
export function balance(
  time: number,
  layer: Layer,
  power: number,
  state: LayerState,
  { swept: first, growths, speeds }: Motion,
  residual: Float64Array,
): [Side, Side] {
  const { from, thickness, faces, centres, volumes, inner, outer, values } = state;
  const [count, cells] = [inner.length, centres.length];
  const conduction = conductionFor(count);
  const { fluxes, diffusivities } = conduction;
  const [low, high, firstFluxes] = [new Float64Array(count), inner.slice(), new Float64Array(count)];
  for (let face = 0, swept = first; face <= cells; swept += growths[face++]) {
    for (let component = 0; component < count; component++) {
      low[component] = high[component];
      high[component] = face < cells ? values[face * count + component] : outer[component];
    }
    const behind = face > 0 ? centres[face - 1] : 0;
    const distance = (face < cells ? centres[face] : thickness) - behind;
    const area = areaAt(power, from + faces[face]);
    const sweep = layer.flows || !area ? 0 : swept / area;
    const speed = layer.flows ? 0 : speeds[0] + ((speeds[1] - speeds[0]) * faces[face]) / thickness;
    layer.conduct(time, low, high, conduction);
    for (let component = 0; component < count; component++) {
      const share = leaning((faces[face] - behind) / distance, speed && (speed * distance) / diffusivities[component]);
      fluxes[component] =
        fluxes[component] / distance - sweep * (low[component] + share * (high[component] - low[component]));
      if (face > 0) residual[(face - 1) * count + component] += area * fluxes[component];
      if (face < cells) residual[face * count + component] -= area * fluxes[component];
    }
    if (face === 0) firstFluxes.set(fluxes);
  }
  for (let cell = 0; cell < cells && layer.source; cell++) {
    for (const [component, made] of layer.source(time, cell, state).entries())
      residual[cell * count + component] -= made * volumes[cell];
  }
  return [
    { values: inner, nearest: values.subarray(0, count), fluxes: firstFluxes },
    { values: outer, nearest: values.subarray(-count), fluxes },
  ];
}

/**
 * How far from one point to the next a moving face takes its concentration. That is where it lies, unless it moves faster than
 * diffusion does: then it leans towards the point that it moves to, so that no profile can wiggle. The error stays of second order.
 */
function leaning(share: number, peclet: number): number {
  const lean = 1 / (1 + (2 / peclet) ** 2);
  return share + lean * (Number(peclet > 0) - share);
}
