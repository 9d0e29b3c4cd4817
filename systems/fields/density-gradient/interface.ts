import { Banded } from '../../../engine/numerics/banded.js';
import { gaussRule } from '../../../engine/numerics/quadrature.js';
import { dot, sumOf, upTo } from '../../../engine/numerics/vectors.js';
import type { Coexistence } from './coexistence.js';
import { gradientOf, hessianOf, type PcSaft } from './pc-saft.js';

const MOST_ITERATIONS = 60;
/** Newton's method ends with a change of this share. What it leaves is about the square of that. */
const CONVERGED = 1e-5;
/** No iteration takes away more than this share of a density, or of the free volume. */
const LARGEST_SHARE = 0.8;

/** By node and component, in mol/m³. */
export type Profile = readonly number[][];

/** A flat interface between two phases, in SI units. */
export class FlatInterface {
  /** P/RT and μ/RT of the bulk. */
  readonly pressure: number;
  private readonly potentials: number[];

  /** @param influence vᵢⱼ, in J m⁵/mol². */
  constructor(
    readonly fluid: PcSaft,
    readonly phases: Coexistence,
    private readonly influence: readonly number[][],
  ) {
    this.pressure = fluid.pressure(phases[0]);
    this.potentials = fluid.potentials(phases[0]);
  }

  /** Δω. */
  excess(densities: readonly number[]): number {
    return this.fluid.thermal * (this.fluid.helmholtz(densities) - dot(densities, this.potentials) + this.pressure);
  }

  /** ∫Σ vᵢⱼ ρᵢ′ρⱼ′ dz, and ∫Δω + half of that. At equilibrium both are the tension. */
  tensions(profile: Profile, spacing: number): { gradient: number; grand: number } {
    const gradient = sumOf(
      profile.slice(1).map((densities, before) => {
        const rise = densities.map((density, nth) => density - profile[before][nth]);
        return (
          dot(
            rise,
            this.influence.map((row) => dot(row, rise)),
          ) / spacing
        );
      }),
    );
    return { gradient, grand: spacing * sumOf(profile.map((densities) => this.excess(densities))) + gradient / 2 };
  }

  /** For one component: σ = ∫√(2vΔω) dρ, and the distance ∫√(v/2Δω) dρ from 10 % to 90 % of the rise. */
  byQuadrature(): { tension: number; width: number } {
    const [[[low], [high]], [[influence]]] = [this.phases, this.influence];
    const over = (from: number, to: number, of: (excess: number) => number): number =>
      sumOf(
        gaussRule(low + from * (high - low), low + to * (high - low), 200).map(
          ([density, weight]) => weight * of(Math.max(0, this.excess([density]))),
        ),
      );
    return {
      tension: over(0, 1, (excess) => Math.sqrt(2 * influence * excess)),
      width: over(0.1, 0.9, (excess) => Math.sqrt(influence / (2 * excess))),
    };
  }

  /**
   * One step of ∂ρ/∂s = vρ″ − (μ − μᵇ), with both ends held; nothing if Newton's method fails. Dispersion, which is concave, is
   * taken before the step and all else after it, so the grand potential falls however long the step is.
   */
  relaxed(before: Profile, spacing: number, step: number): Profile | undefined {
    const { fluid } = this;
    const { count, thermal } = fluid;
    const stiffness = this.influence.map((row) => row.map((value) => value / (thermal * spacing * spacing)));
    const inertia = 1 / (thermal * step);
    const inner = upTo(before.length - 2);
    const fixed = inner.map((node) =>
      gradientOf(fluid.dispersion, before[node + 1]).map(
        (value, nth) => value - this.potentials[nth] - inertia * before[node + 1][nth],
      ),
    );
    let profile = before;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const matrix = new Banded(count * inner.length, 2 * count - 1);
      const residual = new Float64Array(matrix.size);
      for (const node of inner) {
        const densities = profile[node + 1];
        const bends = densities.map((density, nth) => profile[node][nth] - 2 * density + profile[node + 2][nth]);
        const [slopes, curvatures] = [gradientOf(fluid.repulsion, densities), hessianOf(fluid.repulsion, densities)];
        for (const [nth, density] of densities.entries()) {
          const row = count * node + nth;
          residual[row] =
            inertia * density + Math.log(density) + slopes[nth] + fixed[node][nth] - dot(stiffness[nth], bends);
          matrix.add(row, row, inertia + 1 / density);
          for (const [other, coupling] of stiffness[nth].entries()) {
            const column = count * node + other;
            matrix.add(row, column, curvatures[nth][other] + 2 * coupling);
            if (node > 0) matrix.add(row, column - count, -coupling);
            if (node < inner.length - 1) matrix.add(row, column + count, -coupling);
          }
        }
      }
      const falls = matrix.factor().solve(residual);
      const fallsAt = (node: number): number[] => [...falls.subarray(count * node, count * (node + 1))];
      let [largest, risk] = [0, 0];
      for (const node of inner) {
        const [own, densities] = [fallsAt(node), profile[node + 1]];
        const shares = own.map((fall, nth) => fall / densities[nth]);
        largest = Math.max(largest, ...shares.map(Math.abs));
        risk = Math.max(risk, -fluid.packing(own) / (1 - fluid.packing(densities)));
      }
      if (!Number.isFinite(largest)) return undefined;
      const share = Math.min(1, LARGEST_SHARE / risk);
      profile = profile.map((densities, node) =>
        node > 0 && node <= inner.length
          ? fallsAt(node - 1).map((fall, nth) => lowered(densities[nth], share * fall))
          : densities,
      );
      if (largest < CONVERGED) return profile;
    }
    return undefined;
  }
}

/** A fall that would take most of a density is made in its logarithm, so that it stays positive. */
function lowered(density: number, fall: number): number {
  const beyond = fall / density - LARGEST_SHARE;
  return beyond > 0 ? density * (1 - LARGEST_SHARE) * Math.exp(-Math.min(beyond, 5)) : density - fall;
}
