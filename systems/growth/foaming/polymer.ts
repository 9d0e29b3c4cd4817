import { z } from 'zod';
import { inUnit } from '../../../engine/scenario/options.js';
import type { Condition } from '../conditions.js';

/** The potential ∫D dw is tabulated in so many steps, within each of which ln D is linear. */
const POTENTIAL_STEPS = 400;

const positive = (unit: string): z.ZodNumber => inUnit(unit, z.number().positive());

export const polymerOptions = z.object({
  glassTemperature: positive('K').describe('Of the pure polymer.'),
  gasGlassTemperature: positive('K').describe("Of the gas, for Fox's rule."),
  wlfFactor: z.number().nonnegative().max(40).describe('C₁.'),
  wlfOffset: positive('K').describe('C₂.'),
  wlfFloor: positive('K')
    .default(40)
    .describe('T − T_g counts as no further below 0 than this, where the WLF law diverges.'),
  viscosity: positive('Pa s').describe('At T_g.'),
  relaxationTime: positive('s').describe('At T_g.'),
  diffusivity: positive('m²/s').describe('At T_g.'),
});

/** A polymer that dissolved gas softens. Each method takes the gas's weight fraction. */
export class SoftenedPolymer {
  readonly modulus: number;
  private table?: { temperature: number; logs: Float64Array; sums: Float64Array };

  /** @param richest No weight fraction is above this. */
  constructor(
    private readonly options: z.output<typeof polymerOptions>,
    private readonly temperature: Condition,
    private readonly richest: number,
  ) {
    this.modulus = options.viscosity / options.relaxationTime;
  }

  glassTemperature(gas: number): number {
    return 1 / (gas / this.options.gasGlassTemperature + (1 - gas) / this.options.glassTemperature);
  }

  /** −ln a: how much faster than at T_g it flows and diffuses. */
  private haste(time: number, gas: number): number {
    const { wlfFactor, wlfOffset, wlfFloor } = this.options;
    const above = Math.max(-wlfFloor, this.temperature(time) - this.glassTemperature(gas));
    return (Math.LN10 * wlfFactor * above) / (wlfOffset + above);
  }

  relaxationRate(time: number, gas: number): number {
    return Math.exp(this.haste(time, gas)) / this.options.relaxationTime;
  }

  diffusivity(time: number, gas: number): number {
    return this.options.diffusivity * Math.exp(this.haste(time, gas));
  }

  /** Kirchhoff's ∫₀ D dw. Its differences give the right flux through a glassy skin that is far thinner than a cell. */
  potential(time: number, gas: number): number {
    const step = this.richest / POTENTIAL_STEPS;
    const within = (logs: Float64Array, nth: number, share: number): number => {
      const slope = logs[nth + 1] - logs[nth];
      return (
        step * this.options.diffusivity * Math.exp(logs[nth]) * (slope ? Math.expm1(slope * share) / slope : share)
      );
    };
    if (this.table?.temperature !== this.temperature(time)) {
      const logs = new Float64Array(POTENTIAL_STEPS + 1).map((_, nth) => this.haste(time, nth * step));
      const sums = new Float64Array(POTENTIAL_STEPS);
      for (let nth = 1; nth < POTENTIAL_STEPS; nth++) sums[nth] = sums[nth - 1] + within(logs, nth - 1, 1);
      this.table = { temperature: this.temperature(time), logs, sums };
    }
    const nth = Math.min(Math.max(0, Math.floor(gas / step)), POTENTIAL_STEPS - 1);
    return this.table.sums[nth] + within(this.table.logs, nth, gas / step - nth);
  }
}
