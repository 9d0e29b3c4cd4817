/** dX/dt = k_p (C_s − X) at the solid, and dB/dt = k₂ (X − B) in the bulk, with constants that do not change. */
export interface TwoSteps {
  readonly solubility: number;
  readonly precipitationRate: number;
  readonly transferRate: number;
  /** X and B at the start. */
  readonly atSolid: number;
  readonly inBulk: number;
}

/** (1 − e^(−z))/z. */
function averaged(exponent: number): number {
  return exponent === 0 ? 1 : -Math.expm1(-exponent) / exponent;
}

/** B(t), in a form that keeps its digits when the two rates are alike. */
export function bulkAt(
  { solubility, precipitationRate, transferRate, atSolid, inBulk }: TwoSteps,
  time: number,
): number {
  const passed =
    transferRate *
    time *
    Math.exp(-Math.min(precipitationRate, transferRate) * time) *
    averaged(Math.abs(transferRate - precipitationRate) * time);
  return solubility + (inBulk - solubility) * Math.exp(-transferRate * time) + (atSolid - solubility) * passed;
}

/** When B rises through C_s, and when it peaks; nothing if it never overshoots from below. */
export function overshootOf({
  solubility,
  precipitationRate,
  transferRate,
  atSolid,
  inBulk,
}: TwoSteps): { saturationTime: number; peakTime: number } | undefined {
  const [deficit, excess] = [solubility - inBulk, atSolid - solubility];
  if (!(deficit >= 0 && excess > 0 && precipitationRate * deficit < transferRate * (excess + deficit)))
    return undefined;
  const gap = transferRate - precipitationRate;
  /** ln(1 + gap × time)/gap. */
  const slowed = (time: number): number => (gap === 0 ? time : Math.log1p(gap * time) / gap);
  const saturationTime = slowed(deficit / (transferRate * excess));
  return { saturationTime, peakTime: saturationTime + slowed(1 / precipitationRate) };
}

/** ∫(B − C_s) dt over all time. */
export function excessAreaOf({ solubility, precipitationRate, transferRate, atSolid, inBulk }: TwoSteps): number {
  return (atSolid - solubility) / precipitationRate - (solubility - inBulk) / transferRate;
}
