// The equation of state of Gross and Sadowski, Ind. Eng. Chem. Res. 40 (2001) 1244, without association.
import { matrixOf } from '../../../engine/numerics/dense.js';
import { valueAt } from '../../../engine/numerics/polynomial.js';
import { dot, sumOf } from '../../../engine/numerics/vectors.js';
import { AVOGADRO, GAS_CONSTANT } from '../../constants.js';

/** Their universal constants: three polynomials in the packing fraction for each of the two dispersion integrals. */
const FIRST_INTEGRAL = [
  [0.9105631445, 0.6361281449, 2.6861347891, -26.547362491, 97.759208784, -159.59154087, 91.297774084],
  [-0.3084016918, 0.1860531159, -2.5030047259, 21.419793629, -65.25588533, 83.318680481, -33.74692293],
  [-0.0906148351, 0.4527842806, 0.5962700728, -1.7241829131, -4.1302112531, 13.77663187, -8.6728470368],
];
const SECOND_INTEGRAL = [
  [0.7240946941, 2.2382791861, -4.0025849485, -21.003576815, 26.855641363, 206.55133841, -355.60235612],
  [-0.5755498075, 0.6995095521, 3.892567339, -17.215471648, 192.67226447, -161.82646165, -165.20769346],
  [0.0976883116, -0.2557574982, -9.155856153, 20.642075974, -38.804430052, 93.626774077, -29.666905585],
];

/** Molecules per Å³ in one mol/m³. */
const NUMBER_DENSITY = 1e-30 * AVOGADRO;
/** Derivatives are differences of fourth order, over this share of the total density. They hold about 12 digits. */
const NUDGE = 4e-4;

export interface Component {
  readonly segments: number;
  /** In Å, and in K. */
  readonly diameter: number;
  readonly wellDepth: number;
}

/** A part of the Helmholtz energy beyond the ideal gas's, over RT, in mol/m³. Densities are in mol/m³ too. */
export type Energy = (densities: readonly number[]) => number;

export function gradientOf(energy: Energy, densities: readonly number[]): number[] {
  const nudge = NUDGE * sumOf(densities);
  return densities.map((density, nth) => {
    const across = (step: number): number =>
      energy(densities.with(nth, density + step)) - energy(densities.with(nth, density - step));
    return (8 * across(nudge) - across(2 * nudge)) / (12 * nudge);
  });
}

/** To about six digits, which is enough to steer Newton's method. */
export function hessianOf(energy: Energy, densities: readonly number[]): number[][] {
  const nudge = NUDGE * sumOf(densities);
  return matrixOf(densities.length, (row, column) => {
    const at = (first: number, second: number): number =>
      energy(
        densities.map(
          (density, nth) => density + nudge * (first * Number(nth === row) + second * Number(nth === column)),
        ),
      );
    return (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * nudge * nudge);
  });
}

export class PcSaft {
  /** RT, in J/mol. */
  readonly thermal: number;
  private readonly segments: number[];
  private readonly diameters: number[];
  /** For k from 0 to 3, by component: its part in ζₖ per density. */
  private readonly moments: number[][];
  /** For the powers 1 and 2, by pair: mᵢmⱼ (εᵢⱼ/T)ᵖ σᵢⱼ³. */
  private readonly attractions: number[][][];

  /** @param corrections kᵢⱼ, by pair. */
  constructor(components: readonly Component[], corrections: readonly number[][], temperature: number) {
    this.thermal = GAS_CONSTANT * temperature;
    this.segments = components.map(({ segments }) => segments);
    this.diameters = components.map(
      ({ diameter, wellDepth }) => diameter * (1 - 0.12 * Math.exp((-3 * wellDepth) / temperature)),
    );
    this.moments = [0, 1, 2, 3].map((power) =>
      this.diameters.map((diameter, nth) => (Math.PI / 6) * NUMBER_DENSITY * this.segments[nth] * diameter ** power),
    );
    this.attractions = [1, 2].map((power) =>
      matrixOf(components.length, (row, column) => {
        const [first, second] = [components[row], components[column]];
        const depth = (1 - corrections[row][column]) * Math.sqrt(first.wellDepth * second.wellDepth);
        return (
          first.segments *
          second.segments *
          (depth / temperature) ** power *
          ((first.diameter + second.diameter) / 2) ** 3
        );
      }),
    );
  }

  get count(): number {
    return this.segments.length;
  }

  /** η: the share of the volume that the segments fill. */
  packing(densities: readonly number[]): number {
    return dot(this.moments[3], densities);
  }

  /** Hard spheres, and their bonds into chains. */
  readonly repulsion: Energy = (densities) => {
    const { moments, diameters, segments } = this;
    const [zero, one, two, packing] = [
      dot(moments[0], densities),
      dot(moments[1], densities),
      dot(moments[2], densities),
      dot(moments[3], densities),
    ];
    const [free, cube] = [1 - packing, two * two * two];
    let energy =
      (6 / (Math.PI * NUMBER_DENSITY)) *
      ((3 * one * two) / free +
        cube / (packing * free * free) +
        (cube / (packing * packing) - zero) * Math.log1p(-packing));
    for (let nth = 0; nth < densities.length; nth++) {
      const crowding = (diameters[nth] * two) / free;
      energy -=
        densities[nth] * (segments[nth] - 1) * Math.log((1 + 1.5 * crowding + 0.5 * crowding * crowding) / free);
    }
    return energy;
  };

  readonly dispersion: Energy = (densities) => {
    const packing = this.packing(densities);
    const mean = dot(this.segments, densities) / sumOf(densities);
    const integral = (terms: number[][]): number =>
      valueAt(terms[0], packing) +
      ((mean - 1) / mean) * (valueAt(terms[1], packing) + ((mean - 2) / mean) * valueAt(terms[2], packing));
    const overPairs = (matrix: number[][]): number =>
      matrix.reduce((sum, row, nth) => sum + densities[nth] * dot(row, densities), 0);
    const free = (1 - packing) * (1 - packing);
    const stiffness =
      1 +
      (mean * packing * (8 - 2 * packing)) / (free * free) +
      ((1 - mean) * valueAt([0, 20, -27, 12, -2], packing)) / (free * (2 - packing) * (2 - packing));
    return (
      -Math.PI *
      NUMBER_DENSITY *
      (2 * integral(FIRST_INTEGRAL) * overPairs(this.attractions[0]) +
        (mean / stiffness) * integral(SECOND_INTEGRAL) * overPairs(this.attractions[1]))
    );
  };

  readonly residual: Energy = (densities) => this.repulsion(densities) + this.dispersion(densities);

  /** a₀/RT. */
  helmholtz(densities: readonly number[]): number {
    return densities.reduce((sum, density) => sum + density * (Math.log(density) - 1), this.residual(densities));
  }

  /** μ/RT. */
  potentials(densities: readonly number[]): number[] {
    return gradientOf(this.residual, densities).map((excess, nth) => excess + Math.log(densities[nth]));
  }

  /** P/RT. */
  pressure(densities: readonly number[]): number {
    const scaled: Energy = ([factor]) => this.residual(densities.map((density) => density * factor));
    return sumOf(densities) + gradientOf(scaled, [1])[0] - this.residual(densities);
  }
}
