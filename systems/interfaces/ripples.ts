import { lengthOf, type Triple } from '../../engine/space/geometry.js';
import { visitModes } from '../observables/spectra.js';
import type { CondensateFrame } from './frame.js';
import { Standing } from './giant-cluster.js';
import type { Phases } from './phases.js';

/** The shape of a condensate's surface at one time. Its modes are normalised so that equipartition gives 1/(βσq²). */
export interface Ripples {
  readonly heightVariance: number;
  /** `key` is the same for the same mode at every time. `mean` is what the mode would keep if it did not fluctuate. */
  readonly modes: { key: number; q: number; power: number; mean: [real: number, imaginary: number] }[];
}

/** A face's height over a line of sites is how many of them, on its side of the middle, are not in the dilute phase. */
export function slabRipples(frame: CondensateFrame, { dilute, center }: Phases): Ripples {
  const { geometry, axis, spacing } = frame;
  const [across, beyond] = [0, 1, 2].filter((other) => other !== axis);
  const size: Triple = [geometry.size[across], geometry.size[beyond], 1];
  const area = size[0] * size[1];
  const offsets = frame.layerOffsets(center);
  const faces = [new Float64Array(area), new Float64Array(area)];
  frame.eachSite((site, position) => {
    if (dilute[site] !== Standing.Inside)
      faces[offsets[position[axis]] < 0 ? 0 : 1][position[across] + size[0] * position[beyond]] += spacing;
  });

  const shells = new Map<number, { q: number; power: number; copies: number }>();
  const shellWidth = (2 * Math.PI) / Math.max(...size);
  let variance = 0;
  for (const heights of faces) {
    const readLine = (start: number, stride: number, line: Float64Array, part: number): void => {
      for (let n = 0; 2 * n < line.length; n++) line[2 * n + part] = heights[start + n * stride];
    };
    visitModes({ size, readLine }, (k, power, copies) => {
      if (lengthOf(k) === 0) return;
      const key = Math.round(lengthOf(k) / shellWidth);
      const shell = shells.get(key) ?? { q: 0, power: 0, copies: 0 };
      // The lattice's own second difference takes the place of q².
      const q = 2 * Math.hypot(Math.sin(k[0] / 2), Math.sin(k[1] / 2));
      shells.set(key, { q: shell.q + copies * q, power: shell.power + copies * power, copies: shell.copies + copies });
      variance += (copies * power) / area / faces.length;
    });
  }
  const modes = [...shells].map(([key, { q, power, copies }]) => ({
    key,
    q: q / copies,
    power: power / copies,
    mean: [0, 0] as [number, number],
  }));
  return { heightVariance: variance, modes };
}

const HIGHEST_ORDER = 12;

/**
 * For an outline r(θ) = R + Σ δ_m e^(imθ), the sum of e^(−imθ) over the area is 2πR δ_m to first order. Order m costs
 * energy as a flat mode of q² = (m² − 1)/R² does. Orders 0 and 1 are the size and the centre.
 */
export function dropletRipples(frame: CondensateFrame, { dilute, center }: Phases): Ripples {
  const moments = new Float64Array(2 * HIGHEST_ORDER + 2);
  let sites = 0;
  frame.eachSite((site, position) => {
    if (dilute[site] === Standing.Inside) return;
    sites++;
    const [x, y] = frame.geometry.separation(center, position);
    const distance = Math.sqrt(x * x + y * y) || 1;
    for (let order = 1, real = x / distance, imaginary = y / distance; order <= HIGHEST_ORDER; order++) {
      moments[2 * order] += real;
      moments[2 * order + 1] += imaginary;
      [real, imaginary] = [(real * x - imaginary * y) / distance, (real * y + imaginary * x) / distance];
    }
  });
  const radius = frame.radiusOf(sites);
  const perimeter = 2 * Math.PI * radius;
  const modes = Array.from({ length: HIGHEST_ORDER - 1 }, (_, index): Ripples['modes'][number] => {
    const order = index + 2;
    const [real, imaginary] = moments
      .subarray(2 * order, 2 * order + 2)
      .map((moment) => (frame.spacing * moment) / Math.sqrt(perimeter));
    return {
      key: order,
      q: Math.sqrt(order * order - 1) / radius,
      power: real * real + imaginary * imaginary,
      mean: [real, imaginary],
    };
  });
  return { heightVariance: modes.reduce((sum, { power }) => sum + (2 * power) / perimeter, 0), modes };
}
