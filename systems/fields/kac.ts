import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { rangeOf, sumOf, upTo } from '../../engine/numerics/vectors.js';
import { functionOption } from '../../engine/scenario/function.js';
import { defineSystem, type SystemContext } from '../../engine/schedule/system.js';
import type { Faces } from '../../engine/space/finite-volumes.js';
import { Spectrum } from '../../engine/space/spectrum.js';
import { quantity, type Values } from '../readings.js';
import { transformKernel } from './kac-kernel.js';
import { mixingEntropy } from './mixing.js';
import { FieldSolver, timeStepOption } from './solver.js';

/** Two weights are multiplied, so each must stay well within the range of a double. */
const LARGEST_EXPONENT = 170;

const options = z.object({
  beta: z.number().nonnegative().describe('1/k_BT.'),
  range: z.number().positive().describe('The kernel J is 0 beyond this distance.'),
  kernel: functionOption(['r'])
    .default('exp(-1 / (1 - r^2))')
    .describe('Its shape, with r as a share of the range. Its integral is made 1.'),
  diffusivity: z.number().positive().default(1),
  ...timeStepOption,
});

type Options = z.output<typeof options>;

/**
 * The mean-field limit of Kawasaki's swaps under H = ½ ΣΣ J(x − y) [σ(x) − σ(y)]². Across each face, each pair of species
 * trades places at Glauber's rate in the potential −2σ J*m. So fractions stay within [0, 1], and the free energy falls.
 */
class KacMixture extends FieldSolver<Options> {
  readonly readings = {
    values: {
      freeEnergy: quantity('F, with its mixing entropy', 'energy'),
      magnetization: quantity('Mean spin'),
    },
  };
  protected readonly method = 'kac: explicit finite volumes, with a spectral convolution';
  private readonly spins: readonly number[];
  private readonly spectrum: Spectrum;
  /** By species: its Boltzmann weight in each cell, and its flux through each face. */
  private readonly weights: Float64Array[];
  private readonly fluxes: Float64Array[];
  private readonly changes: Float64Array[];
  private readonly kernelModes: Float64Array;

  constructor(context: SystemContext<Options>) {
    super(context, ['range', 'kernel']);
    const { model } = this;
    if (!model.spins) throw new InputError('No species has a spin. Give them one, as in "plus: { spin: 1 }".');
    this.spins = model.spins;
    this.spectrum = new Spectrum(model.geometry);
    [this.weights, this.fluxes, this.changes] = upTo(3).map(() =>
      model.mixture().map((field) => new Float64Array(field.length)),
    );
    this.kernelModes = transformKernel(model.geometry, this.spectrum, context.options);
  }

  readValues(): Values {
    const { model, spins } = this;
    const [spin, field, squares] = [
      model.weighted(spins),
      this.meanField(),
      model.weighted(spins.map((value) => value * value)),
    ];
    const energy = model.volumes.integral((cell) => squares[cell] - spin[cell] * field[cell]);
    return {
      freeEnergy: energy - mixingEntropy(model) / this.context.options.beta,
      magnetization: model.volumes.mean(spin),
    };
  }

  protected setUp({ beta }: Options): void {
    const [least, greatest] = rangeOf(this.spins);
    const highest = LARGEST_EXPONENT / (2 * Math.max(least ** 2, greatest ** 2));
    if (beta > highest)
      throw new InputError(`Its Boltzmann weights would overflow. Keep it below ${highest.toPrecision(2)}.`, ['beta']);
  }

  protected takeSteps(): number {
    const { model, fluxes, changes } = this;
    const { diffusivity } = this.context.options;
    // No rate is above 2, so within this time no cell can lose all of a species.
    const parts = this.partsOf(
      this.step,
      1 / (4 * diffusivity * sumOf(model.geometry.spacing.map((spacing) => spacing ** -2))),
    );
    for (let part = 0; part < parts; part++) {
      this.weigh();
      for (const [species, change] of changes.entries()) change.set(model.fractions[species]);
      for (const faces of model.volumes.faces) {
        for (const flux of fluxes) flux.fill(0);
        for (const first of fluxes.keys())
          for (let second = 0; second < first; second++) this.trade(faces, first, second);
        for (const [species, flux] of fluxes.entries())
          model.volumes.addDivergence(
            changes[species],
            faces,
            flux,
            (-diffusivity * this.step) / parts / faces.distance,
          );
      }
      for (const [species, change] of changes.entries()) model.fractions[species].set(change);
    }
    return 1;
  }

  /** J*m. */
  private meanField(): Float64Array {
    return this.spectrum.filter(this.model.weighted(this.spins), this.kernelModes);
  }

  private weigh(): void {
    const field = this.meanField();
    for (const [species, weight] of this.weights.entries()) {
      const coupling = 2 * this.context.options.beta * this.spins[species];
      for (let cell = 0; cell < field.length; cell++) weight[cell] = coupling ? Math.exp(coupling * field[cell]) : 1;
    }
  }

  private trade({ low, high }: Faces, first: number, second: number): void {
    const [own, other] = [this.model.fractions[first], this.model.fractions[second]];
    const [ownWeight, otherWeight] = [this.weights[first], this.weights[second]];
    const [ownFlux, otherFlux] = [this.fluxes[first], this.fluxes[second]];
    for (let face = 0; face < low.length; face++) {
      const from = low[face];
      const to = high[face];
      const forward = ownWeight[to] * otherWeight[from];
      const backward = ownWeight[from] * otherWeight[to];
      const net = (2 * (own[from] * other[to] * forward - other[from] * own[to] * backward)) / (forward + backward);
      ownFlux[face] += net;
      otherFlux[face] -= net;
    }
  }
}

export const kac = defineSystem({
  name: 'kac',
  role: 'dynamics',
  description: 'Species with spins demix through an interaction of long range: the continuum limit of Kawasaki swaps.',
  options,
  create: (context) => new KacMixture(context),
});
