import { exp, log } from '../numerics/elementary.js';

/** Where the tail starts, and the area of each of the 256 layers (Marsaglia and Tsang). */
const TAIL = 7.69711747013105;
const AREA = 0.003949659822581557;

/** The table for `kernel/exponential.ts`: the right edges of 256 layers of equal area under e^(−x), widest first, and 0; then the curve's height at each. */
export function exponentialLayers(): Float64Array {
  const edges = new Float64Array(257);
  edges[0] = AREA / exp(-TAIL);
  edges[1] = TAIL;
  for (let layer = 1; layer < 255; layer++) edges[layer + 1] = -log(AREA / edges[layer] + exp(-edges[layer]));
  return Float64Array.of(...edges, ...edges.map((edge) => exp(-edge)));
}
