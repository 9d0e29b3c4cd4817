import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { inUnit } from '../../../engine/scenario/options.js';
import { BOLTZMANN } from '../../constants.js';
import { type Condition, Conditions, conditionOptions } from '../../growth/conditions.js';
import { precipitateOptions } from './precipitates.js';

export const SLIP_SYSTEMS = 12;
/** Slip sets in over this share of the obstacles' strength, where the law itself has a jump. */
const ONSET = 1e-4;
/** In the logarithm of Orowan's stress for rods. */
const ROD_FACTOR = 2.632;

export const { common, material, schedule } = conditionOptions('1');
const positive = (unit: string): z.ZodNumber => inUnit(unit, z.number().positive());
const nonnegative = (unit = '1'): z.ZodNumber => inUnit(unit, z.number().nonnegative());

export const slipOptions = precipitateOptions.extend({
  temperature: common.temperature,
  strainRate: schedule('1/s').describe('Of the tensile test.'),
  youngsModulus: positive('MPa').describe('E.'),
  shearModulus: material('MPa').describe('μ.'),
  coldShearModulus: positive('MPa').describe('μ₀, at 0 K.'),
  burgers: positive('m').describe("b: the length of Burgers's vector."),
  cutoff: positive('m').describe('r₀.'),
  referenceRate: positive('1/s').describe('γ̇₀.'),
  activationEnergy: positive('J').describe('F₀.'),
  obstacleStrength: positive('MPa').describe('τ̂₀, at 0 K.'),
  p: z.number().gt(0).max(1).describe('The inner exponent of the flow rule.'),
  q: z.number().gt(0).max(2).describe('Its outer exponent.'),
  taylor: nonnegative().describe('λ.'),
  latent: nonnegative().describe('ω₁.'),
  selfReduction: z.number().describe('ω₂: a system hardens itself by ω₁ + 1 − ω₂.'),
  solutes: z
    .array(z.array(z.number().nonnegative()).length(2))
    .describe('For each: its coefficient in MPa, and its content in wt%.'),
  edgeShare: nonnegative().default(0.5).describe('C_e.'),
  screwShare: nonnegative().default(0.5).describe('C_s.'),
  edgeStorage: nonnegative().describe('K_e.'),
  screwStorageRatio: nonnegative().default(2).describe('K_s/K_e.'),
  edgeAnnihilation: nonnegative('m').describe('d_e.'),
  screwAnnihilationRatio: nonnegative().default(5).describe('d_s/d_e.'),
  loopEfficiency: z.number().min(0).max(1).default(1).describe('φ.'),
  startDensity: positive('1/m²').describe('ρ₀: of edges and of screws, on each system.'),
});

export type SlipOptions = z.output<typeof slipOptions>;

/** Thermally activated slip past a forest, solutes and rods that are bypassed. Stresses are in MPa. The "time" is the strain. */
export class SlipLaw {
  readonly conditions: Conditions;
  readonly strainRate: Condition;
  readonly soluteStrength: number;
  private readonly shearModulus: Condition;
  /** P: the loops that the rods store, per length. */
  private readonly loops: number;

  constructor(readonly options: SlipOptions) {
    const { radius, volumeFraction, cutoff, latent, selfReduction } = options;
    if (volumeFraction > 0 && ROD_FACTOR * radius <= cutoff)
      throw new InputError(
        `Orowan's law needs precipitates of more than ${(cutoff / ROD_FACTOR).toPrecision(3)} m, and they have ${radius.toPrecision(3)}.`,
        ['radius'],
      );
    if (latent + 1 - selfReduction < 0)
      throw new InputError('A system would soften itself. Keep it at most ω₁ + 1.', ['selfReduction']);
    this.conditions = new Conditions(options);
    this.strainRate = this.conditions.schedule(options.strainRate, 'positive', 'strainRate');
    this.shearModulus = this.conditions.material(options.shearModulus, 'positive', 'shearModulus');
    this.soluteStrength = options.solutes.reduce(
      (sum, [coefficient, content]) => sum + coefficient * content ** (2 / 3),
      0,
    );
    this.loops = volumeFraction && (options.loopEfficiency / radius) * Math.sqrt(volumeFraction / (2 * Math.PI));
  }

  orowanStrength(strain: number): number {
    const { radius, volumeFraction: share, burgers, cutoff } = this.options;
    return (
      share &&
      ((0.075 * this.shearModulus(strain) * burgers) / radius) *
        Math.log((ROD_FACTOR * radius) / cutoff) *
        (Math.sqrt(share) + 1.84 * share * (1 + Math.sqrt(share)))
    );
  }

  /** @param total The density on all systems together. */
  forestStrength(strain: number, own: number, total: number): number {
    const { taylor, burgers, latent, selfReduction } = this.options;
    return taylor * this.shearModulus(strain) * burgers * Math.sqrt(latent * total + (1 - selfReduction) * own);
  }

  /** τ*: the stress beyond the athermal resistance that slip at this rate needs. */
  thermalStrength(strain: number, rate: number): number {
    const { referenceRate, p, q } = this.options;
    if (rate >= referenceRate)
      throw new InputError(
        `It needs slip at ${rate.toPrecision(2)}/s, and the law allows less than ${referenceRate}/s. Lower it.`,
        ['strainRate'],
      );
    return (
      this.obstacles(strain) *
      Math.max(0, 1 - (Math.log(referenceRate / rate) / this.barrier(strain)) ** (1 / q)) ** (1 / p)
    );
  }

  /** The slip rate at a stress beyond the athermal resistance, and its slope against that. */
  flowAt(strain: number): (overstress: number) => [rate: number, slope: number] {
    const { referenceRate, p, q } = this.options;
    const [strength, barrier] = [this.obstacles(strain), this.barrier(strain)];
    return (overstress) => {
      const share = overstress / strength;
      if (share <= 0 || share >= 1) return [share <= 0 ? 0 : referenceRate, 0];
      const lowered = share ** p;
      const left = barrier * (1 - lowered) ** q;
      const rate = referenceRate * Math.exp(-left) * Math.min(1, share / ONSET);
      return [rate, (rate * ((left * p * q * lowered) / (1 - lowered) + Number(share < ONSET))) / overstress];
    };
  }

  /** What the densities of edges and of screws gain per slip. */
  storage(edges: number, screws: number, total: number): [edges: number, screws: number] {
    const { burgers, edgeShare, screwShare, edgeStorage, edgeAnnihilation, screwStorageRatio, screwAnnihilationRatio } =
      this.options;
    const forest = edgeStorage * Math.sqrt(total);
    const reach = screwAnnihilationRatio * edgeAnnihilation;
    return [
      (edgeShare / burgers) * (forest + this.loops - 2 * edgeAnnihilation * edges),
      (screwShare / burgers) *
        (screwStorageRatio * forest * (1 - Math.PI * reach * reach * screws) + this.loops - 2 * reach * screws),
    ];
  }

  private obstacles(strain: number): number {
    return (this.options.obstacleStrength * this.shearModulus(strain)) / this.options.coldShearModulus;
  }

  /** F₀/k_BT. */
  private barrier(strain: number): number {
    return this.options.activationEnergy / (BOLTZMANN * this.conditions.temperature(strain));
  }
}
