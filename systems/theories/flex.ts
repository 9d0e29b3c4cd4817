// The fixed local environment approximation of Cho and Jacobs, for the driven fluid on the square lattice, with k_BT = 1.
// A site on the interface, with n bonding neighbours held fixed, reacts and trades molecules with the vapour beside it.
import { scaledBesselK } from '../../engine/numerics/bessel.js';
import { bisect, rootNear } from '../../engine/numerics/roots.js';

export interface Fluid {
  /** ε, between two bonding molecules. */
  readonly bond: number;
  readonly deltaMu: number;
  readonly mobility: number;
  /** η, of the driven pathway. */
  readonly drivenRate: number;
  /** p(n) for n = 1, 2, 3. */
  readonly weights: readonly number[];
}

/** A radius of 0 stands for a flat interface. */
export interface Surface {
  readonly radius: number;
  readonly tension: number;
}

export const FLAT: Surface = { radius: 0, tension: 0 };

export interface FlexState {
  readonly deltaF: number;
  readonly vapourDensity: number;
  /** The reaction–diffusion length. */
  readonly xi: number;
  /** ρ_B far away, and next to the interface. */
  readonly farBonding: number;
  readonly nearBonding: number;
  /** p_B(n) and p_I(n). */
  readonly sites: readonly { bonding: number; inert: number }[];
}

function ratesAt(
  { bond, deltaMu, drivenRate }: Fluid,
  deltaF: number,
  neighbours: number,
): { toBonding: number; toInert: number } {
  const gap = deltaF + bond * neighbours;
  return {
    toBonding: 1 + drivenRate * Math.min(1, Math.exp(-gap - deltaMu)),
    toInert: Math.exp(gap) + drivenRate * Math.min(1, Math.exp(gap + deltaMu)),
  };
}

/** K_order(r/ξ)/K₀(R/ξ) at a distance beyond the surface, or its limit for a flat one. */
export function decay(order: number, distance: number, xi: number, { radius }: Surface): number {
  const curvature = radius > 0 ? scaledBesselK(order, (radius + distance) / xi) / scaledBesselK(0, radius / xi) : 1;
  return curvature * Math.exp(-distance / xi);
}

/** The steady state in which the flux from the interface sites equals that into the vapour. */
function steadyState(fluid: Fluid, deltaF: number, vapourDensity: number, surface: Surface): FlexState {
  const diffusion = fluid.mobility / 4;
  const vacant = 1 - vapourDensity;
  const far = ratesAt(fluid, deltaF, 0);
  const xi = Math.sqrt(diffusion / (far.toBonding + far.toInert));
  const farBonding = (vapourDensity * far.toBonding) / (far.toBonding + far.toInert);
  const gradient = decay(1, 0, xi, surface) / xi;

  // A site is a chain of three states. Each one's weight is the sum over the spanning trees that lead to it.
  const sitesFor = (nearBonding: number): (FlexState['sites'][number] & { flux: number })[] =>
    fluid.weights.map((_, index) => {
      const { toBonding, toInert } = ratesAt(fluid, deltaF, index + 1);
      const [bondingArrives, inertArrives] = [diffusion * nearBonding, diffusion * (vapourDensity - nearBonding)];
      const [bondingLeaves, inertLeaves] = [
        diffusion * vacant * Math.exp(fluid.bond * (index + 1)),
        diffusion * vacant,
      ];
      const bonding = bondingArrives * (inertLeaves + toBonding) + inertArrives * toBonding;
      const inert = inertArrives * (bondingLeaves + toInert) + bondingArrives * toInert;
      const empty = bondingLeaves * (inertLeaves + toBonding) + inertLeaves * toInert;
      const total = bonding + inert + empty;
      return {
        bonding: bonding / total,
        inert: inert / total,
        flux: (bonding * bondingLeaves - empty * bondingArrives) / total,
      };
    });
  const imbalance = (nearBonding: number): number =>
    average(
      fluid,
      sitesFor(nearBonding).map(({ flux }) => flux),
    ) -
    diffusion * gradient * (nearBonding - farBonding);
  const nearBonding = bisect(imbalance, 0, vapourDensity) ?? Number.NaN;
  return { deltaF, vapourDensity, xi, farBonding, nearBonding, sites: sitesFor(nearBonding) };
}

function average({ weights }: Fluid, values: readonly number[]): number {
  return (
    values.reduce((sum, value, index) => sum + weights[index] * value, 0) /
    weights.reduce((sum, weight) => sum + weight)
  );
}

/** Zero at coexistence. */
function supersaturation(fluid: Fluid, { sites }: FlexState, { radius, tension }: Surface): number {
  const bonding = average(
    fluid,
    sites.map((site) => site.bonding),
  );
  return Math.log(bonding / (1 - bonding)) - (radius > 0 ? tension / radius : 0);
}

/** Coexistence at this vapour density, with the Δf that is nearest to an estimate for equilibrium. */
export function solveForDeltaF(fluid: Fluid, vapourDensity: number, surface: Surface): FlexState | undefined {
  const at = (deltaF: number): FlexState => steadyState(fluid, deltaF, vapourDensity, surface);
  const guess = Math.log(vapourDensity / (1 - vapourDensity)) - 2 * fluid.bond;
  const deltaF = rootNear((trial) => supersaturation(fluid, at(trial), surface), guess, 0.25, 160);
  return deltaF === undefined ? undefined : at(deltaF);
}

/** Coexistence at this Δf. */
export function solveForDensity(fluid: Fluid, deltaF: number, surface: Surface): FlexState | undefined {
  const at = (logOdds: number): FlexState => steadyState(fluid, deltaF, 1 / (1 + Math.exp(-logOdds)), surface);
  const logOdds = bisect((trial) => supersaturation(fluid, at(trial), surface), -60, 10);
  return logOdds === undefined ? undefined : at(logOdds);
}

/** The σ for which the theory's ln ρ_v comes closest, in least squares, to that of droplets of these radii. */
export function fitTension(
  fluid: Fluid,
  deltaF: number,
  radii: readonly number[],
  densities: readonly number[],
): number | undefined {
  const misfit = (tension: number): number =>
    radii.reduce((sum, radius, index) => {
      const predicted = solveForDensity(fluid, deltaF, { radius, tension })?.vapourDensity ?? Number.NaN;
      return sum + Math.log(predicted / densities[index]) ** 2;
    }, 0);
  return rootNear((tension) => misfit(tension + 1e-5) - misfit(tension - 1e-5), 0.25, 0.5, 20);
}
