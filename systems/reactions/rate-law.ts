// Kernels compile this file as AssemblyScript too.

/** How a rate depends on the energies. Every form gives forward / reverse = e^(β(Δμ − ΔE)). */
export enum Form {
  /** The direction as written has the given rate, and the reverse carries the whole ratio. */
  Forward,
  Symmetric,
  Metropolis,
  Glauber,
  /** The barrier is at a fixed height, so the rate grows with the energy of the state that is left. */
  Arrhenius,
}

/**
 * ln(rate / given rate) of one direction. Glauber's form is this, x, put through e^x/(1 + e^x).
 * @param cost β(ΔE − Δμ), both in the direction of the move.
 * @param holding β(E + Δμ/2), with E the energy that the changing sites have before the move.
 */
export function logRateFactor(form: Form, reversed: boolean, cost: number, holding: number): number {
  if (form === Form.Forward) return reversed ? -cost : 0;
  if (form === Form.Symmetric) return -0.5 * cost;
  if (form === Form.Metropolis) return cost > 0 ? -cost : 0;
  return form === Form.Glauber ? -cost : holding;
}

/** The rate over the given rate, from the exponential of `logRateFactor`. */
export function rateFactor(form: Form, exponential: number): number {
  return form === Form.Glauber ? 1 / (1 + 1 / exponential) : exponential;
}
