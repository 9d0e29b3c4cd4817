import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { pow } from '../../../engine/numerics/elementary.js';
import { binOf } from '../../../engine/numerics/log-histogram.js';
import { defineSystem, type Outputs, type Sample } from '../../../engine/schedule/system.js';
import { ClusterDynamics } from './cluster-dynamics.js';
import { RandomClusters } from './random-clusters.js';

const BINS_PER_DECADE = 20;
/** The theory's distribution ends at the last class with this share of the solute. */
const NEGLIGIBLE = 1e-12;

const THEORY = {
  monomers: { description: 'g₁: monomers per volume', log: true },
  clusterDensity: { description: 'Clusters per volume, from the detection limit up' },
  meanClusterSize: { description: 'Their mean size', unit: 'atoms', log: true },
  criticalSize: { description: 'The size that neither grows nor shrinks', unit: 'atoms', log: true },
  solute: { description: 'All the atoms per volume' },
};

const TWIN = {
  simulatedMonomers: { ...THEORY.monomers, beside: 'monomers' },
  simulatedClusterDensity: { ...THEORY.clusterDensity, beside: 'clusterDensity' },
  simulatedMeanClusterSize: { ...THEORY.meanClusterSize, beside: 'meanClusterSize' },
  largestCluster: { description: 'Size of the largest simulated cluster', unit: 'atoms' },
};

const DISTRIBUTION = { description: 'Clusters per volume and per unit of size', log: true, whenEmpty: 0 };

function outputsOf(theory?: ClusterDynamics, twin?: RandomClusters): Outputs {
  const columns = {
    size: { description: 'The middle of the bin', unit: 'atoms', log: true, binsPerDecade: BINS_PER_DECADE },
    ...(twin && {
      simulated: { ...DISTRIBUTION, beside: 'distribution' },
      error: { description: 'From counting', errorOf: 'simulated' },
    }),
    ...(theory && { distribution: DISTRIBUTION }),
  };
  return { values: { ...(theory && THEORY), ...(twin && TWIN) }, tables: { 'cluster-sizes': columns } };
}

/** By bin: the clusters counted, and the theory's density with the range of sizes that it covers. */
type Bins = Map<number, { count: number; density: number; width: number }>;

function binFor(bins: Bins, size: number): NonNullable<ReturnType<Bins['get']>> {
  const place = binOf(size, BINS_PER_DECADE);
  const bin = bins.get(place) ?? { count: 0, density: 0, width: 0 };
  bins.set(place, bin);
  return bin;
}

function measureTheory(theory: ClusterDynamics, minSize: number, bins: Bins): Record<keyof typeof THEORY, number> {
  const { densities, grid } = theory;
  const { sizes, widths } = grid;
  const solute = grid.soluteIn(densities);
  // A class counts with the share of its range that is from the limit up.
  const seen = densities.map((density, at) => {
    const start = at ? (sizes[at - 1] + sizes[at]) / 2 : 0.5;
    return density * Math.min(Math.max(1 - (minSize - 0.5 - start) / widths[at], 0), 1);
  });
  const last = densities.findLastIndex((density, at) => density * sizes[at] > NEGLIGIBLE * solute);
  for (const [at, size] of sizes.entries()) {
    const bin = binFor(bins, size);
    bin.width += widths[at];
    if (at <= last) bin.density += densities[at];
  }
  const clusterDensity = seen.reduce((sum, density) => sum + density);
  const meanClusterSize =
    clusterDensity * minSize > NEGLIGIBLE * solute ? grid.soluteIn(seen) / clusterDensity : Number.NaN;
  const criticalSize = densities[0] > 1 ? (theory.capillarity / Math.log(densities[0])) ** 3 : Number.NaN;
  return { monomers: densities[0], clusterDensity, meanClusterSize, criticalSize, solute };
}

function measureTwin(
  { clusters, state, volume }: RandomClusters,
  minSize: number,
  bins: Bins,
): Record<keyof typeof TWIN, number> {
  const tally = { seen: 0, atoms: 0, largest: 1 };
  const add = (size: number, count: number): void => {
    binFor(bins, size).count += count;
    tally.largest = Math.max(tally.largest, size);
    if (size >= minSize) [tally.seen, tally.atoms] = [tally.seen + count, tally.atoms + count * size];
  };
  add(1, state.monomers);
  for (const entity of clusters.entities()) add(clusters.component.size[entity], 1);
  return {
    simulatedMonomers: state.monomers / volume,
    simulatedClusterDensity: tally.seen / volume,
    simulatedMeanClusterSize: tally.atoms / tally.seen,
    largestCluster: tally.largest,
  };
}

function addRows(bins: Bins, sample: Sample, theory?: ClusterDynamics, twin?: RandomClusters): void {
  const firstWhole = (bin: number): number => Math.ceil(pow(10, bin / BINS_PER_DECADE) * (1 - 1e-12));
  for (const [bin, { count, density, width }] of [...bins].sort(([a], [b]) => a - b)) {
    if (count === 0 && !(density > 0)) continue;
    const [first, end] = [firstWhole(bin), firstWhole(bin + 1)];
    const simulated = twin ? [count, Math.sqrt(count)].map((clusters) => clusters / twin.volume / (end - first)) : [];
    sample.addRow('cluster-sizes', [(first + end - 1) / 2, ...simulated, ...(theory ? [density / width] : [])]);
  }
}

export const clusterSizes = defineSystem({
  name: 'cluster-sizes',
  role: 'observer',
  description:
    'The monomers, the clusters that could be seen, and the distribution of sizes, in the theory and in its twin.',
  options: z.object({ minSize: z.number().min(1).default(100).describe('The detection limit, in atoms.') }),
  create(context) {
    const [theory, twin] = [context.find(ClusterDynamics), context.find(RandomClusters)];
    if (!theory && !twin) throw new InputError('It needs "cluster-dynamics" or "random-clusters" among the systems.');
    return {
      outputs: outputsOf(theory, twin),
      observe(sample) {
        const bins: Bins = new Map();
        if (theory) sample.record(measureTheory(theory, context.options.minSize, bins));
        if (twin) sample.record(measureTwin(twin, context.options.minSize, bins));
        addRows(bins, sample, theory, twin);
      },
    };
  },
});
