import { addScaled, largestMagnitude, sumOf } from '../../../engine/numerics/vectors.js';
import { type Faces, type FiniteVolumes, gradientOn } from '../../../engine/space/finite-volumes.js';
import { Spectrum } from '../../../engine/space/spectrum.js';
import { type Alloy, TABLE_STEPS } from './materials.js';

/** What crosses the faces along one axis. */
export interface Crossing {
  readonly faces: Faces;
  readonly drift: Float64Array;
  /** By species: D there, and the flux of volume. */
  readonly diffusivities: readonly Float64Array[];
  readonly fluxes: readonly Float64Array[];
}

/**
 * The fluxes −D∇u + uv of the volume fractions u = Ωc. The lattice's drift v = −∇Φ makes up for the unequal diffusion,
 * so that no cell gains volume: −ΔΦ = ∇·ΣD∇u.
 */
export class DarkenFluxes {
  readonly crossings: readonly Crossing[];
  private readonly spectrum: Spectrum;
  private readonly inverseLaplacian: Float64Array;
  private readonly potential: Float64Array;

  constructor(
    private readonly volumes: FiniteVolumes,
    species: number,
  ) {
    this.spectrum = new Spectrum(volumes.grid);
    this.inverseLaplacian = this.spectrum.stiffness.map((stiffness) => stiffness && -1 / stiffness);
    this.potential = new Float64Array(volumes.grid.cells);
    this.crossings = volumes.faces.map((faces) => {
      const onFaces = (): Float64Array => new Float64Array(faces.low.length);
      return {
        faces,
        drift: onFaces(),
        diffusivities: Array.from({ length: species }, onFaces),
        fluxes: Array.from({ length: species }, onFaces),
      };
    });
  }

  /** Works out the crossings. Returns the longest step in which no cell can lose more than it has. */
  find(alloy: Alloy, shares: readonly Float64Array[]): number {
    const { potential, volumes, crossings } = this;
    potential.fill(0);
    for (const crossing of crossings) {
      diffuse(crossing, alloy, shares);
      crossing.drift.fill(0);
      for (const flux of crossing.fluxes) addScaled(crossing.drift, 1, flux);
      volumes.addDivergence(potential, crossing.faces, crossing.drift, 1);
    }
    for (const { axis, cells, outflows } of alloy.walls) this.addOutflow(potential, axis, cells, sumOf(outflows));
    this.spectrum.filter(potential, this.inverseLaplacian);
    let fastestLoss = 0;
    for (const crossing of crossings) {
      const { faces, drift, diffusivities } = crossing;
      gradientOn(faces, potential, drift);
      carry(crossing, shares);
      fastestLoss +=
        (2 * (Math.max(...diffusivities.map(largestMagnitude)) / faces.distance + 2 * largestMagnitude(drift))) /
        faces.distance;
    }
    return 1 / fastestLoss;
  }

  /** Moves the shares by the crossings last found. */
  apply(alloy: Alloy, shares: readonly Float64Array[], time: number): void {
    for (const [species, share] of shares.entries()) {
      for (const { faces, fluxes } of this.crossings) this.volumes.addDivergence(share, faces, fluxes[species], -time);
      for (const { axis, cells, outflows } of alloy.walls)
        this.addOutflow(share, axis, cells, -time * outflows[species]);
    }
  }

  addOutflow(divergence: Float64Array, axis: number, cells: Int32Array, outflow: number): void {
    const { grid } = this.volumes;
    for (const cell of cells) divergence[cell] += outflow / (grid.spacing[axis] * grid.widthOf(axis, 0));
  }
}

/** −D∇u, with D at the mean composition of the two cells. The drift is used as room for their amount of matter. */
function diffuse(
  { faces: { low, high, distance }, drift: moles, diffusivities, fluxes }: Crossing,
  alloy: Alloy,
  shares: readonly Float64Array[],
): void {
  moles.fill(0);
  for (const [species, share] of shares.entries()) {
    const density = 1 / alloy.molarVolumes[species];
    for (let face = 0; face < low.length; face++) moles[face] += density * (share[low[face]] + share[high[face]]);
  }
  for (const [species, share] of shares.entries()) {
    const [table, diffusivity, flux] = [alloy.diffusivities[species], diffusivities[species], fluxes[species]];
    const scale = TABLE_STEPS / alloy.molarVolumes[species];
    for (let face = 0; face < low.length; face++) {
      const place = (scale * (share[low[face]] + share[high[face]])) / moles[face];
      const step = place | 0;
      diffusivity[face] = table[step] + (place - step) * (table[step + 1] - table[step]);
      flux[face] = (diffusivity[face] * (share[low[face]] - share[high[face]])) / distance;
    }
  }
}

/**
 * Adds uv, with u half way between the two cells. Only where that would draw a species out of a cell that has too little
 * of it, all are taken nearer to the cell upstream.
 */
function carry(
  { faces: { low, high, distance }, drift, diffusivities, fluxes }: Crossing,
  shares: readonly Float64Array[],
): void {
  for (let face = 0; face < low.length; face++) {
    const speed = -drift[face];
    const from = speed > 0 ? low[face] : high[face];
    const to = speed > 0 ? high[face] : low[face];
    const reach = Math.abs(speed) * distance;
    let lean = 0.5;
    for (let species = 0; species < shares.length; species++) {
      const rise = shares[species][to] - shares[species][from];
      if (rise > 0 && reach > 2 * diffusivities[species][face])
        lean = Math.min(lean, diffusivities[species][face] / reach + Math.max(0, shares[species][from]) / rise);
    }
    for (let species = 0; species < shares.length; species++) {
      fluxes[species][face] += speed * (shares[species][from] + lean * (shares[species][to] - shares[species][from]));
    }
    drift[face] = speed;
  }
}
