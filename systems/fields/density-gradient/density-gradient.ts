import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { rangeOf, sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { defineSystem, type NamedEvent, type Outputs, type SystemContext } from '../../../engine/schedule/system.js';
import { outcome, type Values } from '../../readings.js';
import { doubles } from '../grid.js';
import { FieldSolver } from '../solver.js';
import { fluidOptions, readInterface } from './fluid.js';
import type { FlatInterface, Profile } from './interface.js';

const NANOMETRE = 1e-9;
const MILLI = 1e-3;
/** A profile is flat at an end, or resolved, if its slope there, or its rise over a cell, is below this share of its greatest. */
const FLAT = 0.01;
const RESOLVED = 0.15;

const options = fluidOptions.extend({
  timeStep: z.number().positive().describe('Δs, of the pseudo-time in which the profile relaxes, in SI units.'),
  tolerance: z
    .number()
    .positive()
    .default(1e-3)
    .describe('It has converged when a step changes a node by less than this on average, in mol/m³.'),
});

type Options = z.output<typeof options>;

/** The density profiles of a flat interface, relaxed from straight lines between the coexisting phases. Lengths are in nm. */
class DensityGradient extends FieldSolver<Options> {
  readonly timeUnit = 'pseudo-time';
  readonly readings: Outputs;
  protected readonly method = "density-gradient: convex splitting, by Newton's method";
  private readonly flat: FlatInterface;
  private readonly densities: Float64Array[];
  private readonly spacing: number;
  private convergedAt: number | null = null;

  constructor(context: SystemContext<Options>) {
    super(context, Object.keys(fluidOptions.shape));
    const { ends, cells, spacing } = this.model.geometry;
    if (String(ends) !== 'half-cells' || cells < 4)
      throw new InputError(
        'It needs a line: give "space" one axis of several cells, "walls: x" and "halfCells: true".',
      );
    this.spacing = spacing[0] * NANOMETRE;
    this.flat = readInterface(context.options);
    const [vapour, liquid] = this.flat.phases;
    const numbers = vapour.map((_, nth) => nth + 1);
    this.densities = Object.values(
      context.addComponent('density', doubles(numbers.map((number) => `component${number}`))),
    );
    for (const [nth, field] of this.densities.entries())
      field.set(field.map((_, node) => vapour[nth] + ((liquid[nth] - vapour[nth]) * node) / (cells - 1)));
    const byComponent = numbers.flatMap((number) => [
      [`vapourDensity${number}`, outcome(`Of component ${number}, in the lighter phase`, 'mol/m³')],
      [`liquidDensity${number}`, outcome(`Of component ${number}, in the denser phase`, 'mol/m³')],
      [`peakDensity${number}`, outcome(`Of component ${number}, at its greatest`, 'mol/m³')],
    ]);
    this.readings = {
      values: {
        surfaceTension: outcome('∫Σvρ′ρ′ dz', 'mN/m'),
        grandPotential: outcome('The excess per area, which falls to the tension', 'mN/m'),
        width: outcome('From 10 % to 90 % of the rise in total density', 'nm'),
        ...(numbers.length === 1 && {
          quadratureTension: outcome('∫√(2vΔω) dρ', 'mN/m'),
          quadratureWidth: outcome('The width, by quadrature too', 'nm'),
        }),
        pressure: outcome('Of both phases', 'Pa'),
        ...Object.fromEntries(byComponent),
      },
    };
  }

  private get profile(): Profile {
    return upTo(this.model.geometry.cells).map((node) => this.densities.map((field) => field[node]));
  }

  protected override get isDone(): boolean {
    return this.convergedAt !== null;
  }

  readValues(): Values {
    const { flat, profile, spacing } = this;
    const { gradient, grand } = flat.tensions(profile, spacing);
    const totals = profile.map(sumOf);
    const shares = totals.map((total) => (total - totals[0]) / (totals[totals.length - 1] - totals[0]));
    const reaching = (share: number): number => {
      const node = shares.findIndex((own) => own >= share);
      return node - (shares[node] - share) / (shares[node] - shares[node - 1]);
    };
    const exact = flat.fluid.count === 1 && flat.byQuadrature();
    const byComponent = this.densities.flatMap((field, nth) => [
      [`vapourDensity${nth + 1}`, flat.phases[0][nth]],
      [`liquidDensity${nth + 1}`, flat.phases[1][nth]],
      [`peakDensity${nth + 1}`, rangeOf(field)[1]],
    ]);
    return {
      surfaceTension: gradient / MILLI,
      grandPotential: grand / MILLI,
      width: ((reaching(0.9) - reaching(0.1)) * spacing) / NANOMETRE,
      ...(exact && { quadratureTension: exact.tension / MILLI, quadratureWidth: exact.width / NANOMETRE }),
      pressure: flat.pressure * flat.fluid.thermal,
      ...Object.fromEntries(byComponent),
    };
  }

  namedEvents(): NamedEvent[] {
    return this.convergedAt === null ? [] : [{ name: 'the profile has converged', time: this.convergedAt, ends: true }];
  }

  warnings(): string[] {
    if (!this.isDone) return ['The profile has not converged yet. Resume the run with a later --until.'];
    const rises = this.densities.map((field) =>
      field.slice(1).map((density, before) => Math.abs(density - field[before])),
    );
    const isSloped = rises.some((own) => Math.max(own[0], own[own.length - 1]) > FLAT * rangeOf(own)[1]);
    const isCoarse = rises.some((own) => rangeOf(own)[1] > RESOLVED * sumOf(own));
    return [
      ...(isSloped
        ? [
            'The profile is not flat at both ends, so its tension is not to be trusted. Make the domain wider, or near a critical point the tolerance smaller.',
          ]
        : []),
      ...(isCoarse ? ['The interface spans only a few cells. Use more.'] : []),
    ];
  }

  save(): number | null {
    return this.convergedAt;
  }

  restore(convergedAt: number | null): void {
    this.convergedAt = convergedAt;
  }

  protected setUp(): void {}

  protected takeSteps(done: number): number {
    const before = this.profile;
    const after = this.flat.relaxed(before, this.spacing, this.step);
    if (!after)
      throw new InputError(
        `Newton's method did not converge in step ${done + 1}. Make it shorter, or the cells finer.`,
        ['timeStep'],
      );
    let change = 0;
    for (const [nth, field] of this.densities.entries()) {
      field.set(after.map((densities) => densities[nth]));
      change += sumOf(field.map((density, node) => Math.abs(density - before[node][nth])));
    }
    if (change < this.context.options.tolerance * before.length) this.convergedAt = this.timeAfter(done + 1);
    return 1;
  }
}

export const densityGradient = defineSystem({
  name: 'density-gradient',
  role: 'dynamics',
  description:
    "Density gradient theory with PC-SAFT: coexistence, and a flat interface's profiles and tension. Lengths are in nm.",
  options,
  create: (context) => new DensityGradient(context),
});
