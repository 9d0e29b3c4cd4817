import { modulo, type Triple } from '../../engine/space/geometry.js';

/**
 * Members, whether sites or particles, linked into clusters. Making this is the one step that depends on the space.
 * Members are named by their entities.
 */
export interface Clusters {
  readonly count: number;
  /** Cluster c has the entries from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: readonly number[];
  readonly members: Int32Array;
  /** Three coordinates an entry, continued across periodic faces so that each cluster is in one piece. */
  readonly positions: ArrayLike<number>;
  /** For each cluster, a bit for each axis around which it joins itself. */
  readonly wraps: readonly number[];
}

/** The space that positions are in. */
export interface Box {
  readonly dimensions: number;
  readonly size: Triple;
  readonly walled: readonly boolean[];
  cartesian(displacement: Triple): Triple;
}

export interface Shape {
  /** NaN along an axis that the cluster wraps around. */
  readonly center: Triple;
  /** This and the asphericity are NaN if it wraps around any. */
  readonly gyrationRadius: number;
  /** 0 for a disc or a ball, and 1 for a line. */
  readonly asphericity: number;
}

export function sizeOf({ starts }: Clusters, cluster: number): number {
  return starts[cluster + 1] - starts[cluster];
}

export function membersOf({ starts, members }: Clusters, cluster: number): Int32Array {
  return members.subarray(starts[cluster], starts[cluster + 1]);
}

/** The first of the largest; −1 if there are none. */
export function largestOf(clusters: Clusters): number {
  let largest = -1;
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    if (largest < 0 || sizeOf(clusters, cluster) > sizeOf(clusters, largest)) largest = cluster;
  }
  return largest;
}

function meanPosition({ starts, positions }: Clusters, cluster: number): Triple {
  const along = (axis: number): number => {
    let sum = 0;
    for (let entry = starts[cluster]; entry < starts[cluster + 1]; entry++) sum += positions[3 * entry + axis];
    return sum / (starts[cluster + 1] - starts[cluster]);
  };
  return [along(0), along(1), along(2)];
}

export function centerOf(clusters: Clusters, cluster: number, { size, walled }: Box): Triple {
  const [x, y, z] = meanPosition(clusters, cluster).map((mean, axis) =>
    (clusters.wraps[cluster] >> axis) & 1 ? Number.NaN : walled[axis] ? mean : modulo(mean, size[axis]),
  );
  return [x, y, z];
}

/** From the gyration tensor G: R² = tr G, and the asphericity is (d tr G² / (tr G)² − 1)/(d − 1) in d dimensions. */
export function shapeOf(clusters: Clusters, cluster: number, box: Box): Shape {
  const center = centerOf(clusters, cluster, box);
  if (clusters.wraps[cluster]) return { center, gyrationRadius: Number.NaN, asphericity: Number.NaN };
  const { starts, positions } = clusters;
  const mean = meanPosition(clusters, cluster);
  const tensor = new Float64Array(9);
  for (let entry = starts[cluster]; entry < starts[cluster + 1]; entry++) {
    const offset = box.cartesian([
      positions[3 * entry] - mean[0],
      positions[3 * entry + 1] - mean[1],
      positions[3 * entry + 2] - mean[2],
    ]);
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) tensor[3 * row + column] += offset[row] * offset[column];
    }
  }
  const trace = tensor[0] + tensor[4] + tensor[8];
  const spread = tensor.reduce((sum, value) => sum + value * value, 0) / (trace * trace);
  return {
    center,
    gyrationRadius: Math.sqrt(trace / sizeOf(clusters, cluster)),
    asphericity: trace > 0 ? Math.max(0, (box.dimensions * spread - 1) / (box.dimensions - 1)) : 0,
  };
}
