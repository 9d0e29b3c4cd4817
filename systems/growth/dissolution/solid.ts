import { z } from 'zod';
import { inUnit, tableOption } from '../../../engine/scenario/options.js';
import { Conditions, conditionOptions } from '../conditions.js';
import type { TwoSteps } from './closed-form.js';

const { common, material, schedule } = conditionOptions('min');

/** The constants that can be fitted, with their units. */
export const FITTED = {
  solubility: 'µg/mL',
  initialFlux: 'µg/(min cm²)',
  precipitationRate: '1/min',
  transferCoefficient: 'cm/min',
} as const;

export type Constant = keyof typeof FITTED;

export const solidOptions = z.object({
  solubility: material(FITTED.solubility).describe('C_s. Of an acid, that of its neutral form.'),
  initialFlux: inUnit(FITTED.initialFlux, z.number().nonnegative()).describe('J₀.'),
  precipitationRate: material(FITTED.precipitationRate).describe('k_p.'),
  transferCoefficient: schedule(FITTED.transferCoefficient).describe('D/h.'),
  areaPerVolume: schedule('cm²/mL').describe('S/V.'),
  start: inUnit('µg/mL', z.number().nonnegative()).default(0).describe('B₀.'),
  acid: z.boolean().default(false).describe('Whether the solid is a weak acid. The next four keys count only then.'),
  pKa: z.number().min(-20).max(40).default(4.5).describe('Of the acid.'),
  interfacePH: z.number().min(-2).max(16).default(7).describe('At the solid.'),
  bulkPH: z.number().min(-2).max(16).default(7).describe('Of the liquid.'),
  anionRatio: z.number().positive().default(1).describe("The anion's D/h over the acid's."),
  measured: tableOption
    .meta({ 'x-table': true, 'x-columns': ['min', 'µg/mL'] })
    .default([])
    .describe('Times, and all that was dissolved then.'),
  fit: z
    .partialRecord(z.enum(Object.keys(FITTED) as [Constant]), z.boolean())
    .default({})
    .describe('The constants to fit to that. Their given values are the first guess.'),
  ...common,
});

export type SolidOptions = z.output<typeof solidOptions>;

/** The neutral form's dB/dt = k₂ (gain × X − B), where all that is dissolved is `total` times B. */
export interface Solid {
  readonly conditions: Conditions;
  readonly gain: number;
  readonly total: number;
  areaPerVolume(time: number): number;
  transferCoefficient(time: number): number;
  /** The constants at a time, with X and C_s taken times the gain. */
  stepsAt(time: number): TwoSteps;
}

export function readSolid(options: SolidOptions, fitted: Partial<Record<Constant, number>> = {}): Solid {
  const given = { ...options, ...fitted };
  const conditions = new Conditions(given);
  const solubility = conditions.material(given.solubility, 'positive', 'solubility');
  const precipitationRate = conditions.material(given.precipitationRate, 'positive', 'precipitationRate');
  const transferCoefficient = conditions.schedule(given.transferCoefficient, 'positive', 'transferCoefficient');
  const areaPerVolume = conditions.schedule(given.areaPerVolume, 'positive', 'areaPerVolume');
  const [atInterface, inBulk] = [given.interfacePH, given.bulkPH].map((pH) =>
    given.acid ? 10 ** (pH - given.pKa) : 0,
  );
  const gain = (1 + given.anionRatio * atInterface) / (1 + given.anionRatio * inBulk);
  const atSolid = gain * (given.start + given.initialFlux / transferCoefficient(0));
  return {
    conditions,
    gain,
    areaPerVolume,
    transferCoefficient,
    total: 1 + inBulk,
    stepsAt: (time) => ({
      solubility: gain * solubility(time),
      precipitationRate: precipitationRate(time),
      transferRate: (transferCoefficient(time) * areaPerVolume(time) * (1 + given.anionRatio * inBulk)) / (1 + inBulk),
      atSolid,
      inBulk: given.start,
    }),
  };
}
