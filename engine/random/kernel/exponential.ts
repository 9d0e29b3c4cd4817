import { exp } from '../../numerics/elementary';
import { splitMix, uniformFrom } from './split-mix';

/** Bytes from a layer's edge to its height. */
const HEIGHTS = 8 * 257;

/**
 * An exponential variate of mean 1 from 64 random bits, by the ziggurat: a point in a random layer under e^(−x) nearly
 * always lies within the width of the layer above, and is then the answer. `layers` is the address of their edges.
 */
export function exponential(bits: u64, layers: usize): f64 {
  const layer = layers + 8 * <usize>(bits & 255);
  const x = uniformFrom(bits) * load<f64>(layer);
  return x < load<f64>(layer, 8) ? x : beyondEdge(bits, x, layers);
}

/** The point is in the tail, which is exponential again, or in the wedge that the curve cuts through. */
function beyondEdge(bits: u64, x: f64, layers: usize): f64 {
  const layer = layers + 8 * <usize>(bits & 255);
  if (layer === layers) return load<f64>(layers, 8) + exponential(splitMix(bits, 1), layers);
  const bottom = load<f64>(layer, HEIGHTS);
  const height = bottom + uniformFrom(splitMix(bits, 2)) * (load<f64>(layer, HEIGHTS + 8) - bottom);
  return height < exp(-x) ? x : exponential(splitMix(bits, 1), layers);
}
