import { AXES, lengthOf, type Triple } from '../../engine/space/geometry.js';
import type { Lattice } from '../../engine/space/lattice.js';
import type { CondensateOptions } from './phases.js';

/** Distances from a condensate's centre: from its middle plane if it is a slab. They are in bond lengths. */
export class CondensateFrame {
  readonly axis: number;
  readonly isSlab: boolean;
  /** The distance between a slab's layers, which is also the volume of a site. */
  readonly spacing: number;

  constructor(
    readonly geometry: Lattice,
    { shape, axis }: CondensateOptions,
  ) {
    this.axis = AXES.indexOf(axis);
    this.isSlab = shape === 'slab';
    this.spacing = geometry.cartesian([0, 1, 0])[1];
  }

  /** No site is further from the centre than this. */
  get reach(): number {
    const spans = this.geometry.size.map((length, axis) => (this.geometry.walled[axis] ? length : length / 2));
    return this.isSlab ? spans[this.axis] : 1.5 * lengthOf([spans[0], spans[1], spans[2]]);
  }

  /** Whether a condensate with this centre has the expected shape. */
  fits(center: Triple): boolean {
    return this.isSlab ? !Number.isNaN(center[this.axis]) : !center.some(Number.isNaN);
  }

  /** The half width, or the radius, of a condensate of so many sites. */
  radiusOf(size: number): number {
    const { geometry, spacing } = this;
    if (this.isSlab) return (spacing * size * geometry.size[this.axis]) / (2 * geometry.sites);
    return geometry.dimensions === 2 ? Math.sqrt((spacing * size) / Math.PI) : Math.cbrt((3 * size) / (4 * Math.PI));
  }

  /** For each layer of a slab, its signed distance from the centre. */
  layerOffsets(center: Triple): Float64Array {
    const { geometry, axis } = this;
    return Float64Array.from(
      { length: geometry.size[axis] },
      (_, layer) => this.spacing * geometry.nearestImage(axis, layer - center[axis]),
    );
  }

  /** Calls `visit` with each site's id and coordinates, in the order of the ids. */
  eachSite(visit: (site: number, position: Triple) => void): void {
    const [sizeX, sizeY, sizeZ] = this.geometry.size;
    const position: [number, number, number] = [0, 0, 0];
    let site = 0;
    for (position[2] = 0; position[2] < sizeZ; position[2]++) {
      for (position[1] = 0; position[1] < sizeY; position[1]++) {
        for (position[0] = 0; position[0] < sizeX; position[0]++) visit(site++, position);
      }
    }
  }

  /** Writes each site's distance, times a scale. */
  measure(center: Triple, distances: Float64Array | Int32Array, scale = 1): void {
    const layers = this.isSlab ? this.layerOffsets(center).map(Math.abs) : undefined;
    this.eachSite((site, position) => {
      distances[site] =
        scale * (layers ? layers[position[this.axis]] : lengthOf(this.geometry.separation(center, position)));
    });
  }
}
