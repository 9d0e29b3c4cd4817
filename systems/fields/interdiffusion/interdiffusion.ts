import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { addScaled, largestMagnitude, rangeOf, sumOf } from '../../../engine/numerics/vectors.js';
import { inUnit, tableOption } from '../../../engine/scenario/options.js';
import { defineSystem, type Outputs, type SystemContext } from '../../../engine/schedule/system.js';
import { AXES } from '../../../engine/space/geometry.js';
import type { Population } from '../../../engine/world/population.js';
import { camelCase } from '../../observables/names.js';
import { outcome, quantity, type Rows, type Values } from '../../readings.js';
import { doubles } from '../grid.js';
import { FieldSolver } from '../solver.js';
import { type Crossing, DarkenFluxes } from './darken.js';
import { type Alloy, alloyOptions, readAlloy } from './materials.js';

/** Of the longest stable step. Near that, the shortest waves hardly decay. */
const SAFETY = 0.8;
const ROUNDING = 1e-12;

const options = alloyOptions.extend({
  markers: tableOption
    .default([])
    .describe("Where Kirkendall markers start. Coordinates beyond the grid's axes are not used."),
  timeStep: inUnit('s', z.number().positive()).describe('Each is cut into as many parts as stability needs.'),
});

type Options = z.output<typeof options>;
type Fields = Readonly<Record<string, Float64Array>>;

/** Diffusion of any number of species, each at its own rate, in a lattice that drifts so as to stay full. Lengths are in cm. */
class Interdiffusion extends FieldSolver<Options> {
  readonly timeUnit = 's';
  readonly readings: Outputs;
  protected readonly method = 'interdiffusion: explicit finite volumes, with a spectral drift';
  private readonly darken: DarkenFluxes;
  private readonly axes: readonly string[];
  private readonly shown: { concentration: Fields; drift: Fields; flux: Fields };
  private readonly markers: Population<Record<string, 'float64'>>;
  /** The volume fractions, during a step. */
  private readonly shares: Float64Array[];
  private alloy: Alloy;
  /** The sum over the steps of the most that any cell's volume fractions missed 1 by. */
  private volumeError = 0;

  constructor(context: SystemContext<Options>) {
    super(context, ['molarVolumes', 'markers']);
    const { volumes, species, geometry } = this.model;
    this.shares = this.model.mixture().map(({ length }) => new Float64Array(length));
    this.alloy = readAlloy(this.model, context.options);
    this.darken = new DarkenFluxes(volumes, species.count);
    this.axes = AXES.slice(0, geometry.dimensions);
    this.shown = {
      concentration: context.addComponent('concentration', doubles(species.names)),
      drift: context.addComponent('drift', doubles([...this.axes, 'divergence'])),
      flux: context.addComponent(
        'flux',
        doubles(this.axes.flatMap((axis) => species.names.map((name) => camelCase(name, axis)))),
      ),
    };
    this.markers = context.addPopulation('marker', doubles(this.axes));
    for (const [nth, place] of context.options.markers.entries()) {
      if (!geometry.size.every((length, axis) => place[axis] >= 0 && place[axis] <= length))
        throw new InputError(`Give ${this.axes.length} coordinates within the grid.`, ['markers', nth]);
      const marker = this.markers.spawn(nth + 1);
      for (const [axis, name] of this.axes.entries()) this.markers.component[name][marker] = place[axis];
    }
    const amounts = species.names.map((name) => [
      `${name}Concentration`,
      quantity(`Mean concentration of ${name}`, 'mol/cm³'),
    ]);
    const shifts = this.axes.map((axis) => [
      camelCase('shift', axis),
      quantity(`How far it has moved along ${axis}`, 'cm'),
    ]);
    this.readings = {
      values: {
        ...Object.fromEntries(amounts),
        fastestDrift: quantity("The lattice's greatest speed along any axis", 'cm/s'),
        volumeError: outcome('A bound on |ΣΩc − 1|'),
      },
      tables: { markers: { marker: { description: 'Its number', role: 'identity' }, ...Object.fromEntries(shifts) } },
    };
  }

  readValues(): Values {
    const amounts = Object.entries(this.shown.concentration).map(([name, field]) => [
      `${name}Concentration`,
      this.model.volumes.mean(field),
    ]);
    return {
      ...Object.fromEntries(amounts),
      fastestDrift: Math.max(...this.axes.map((axis) => largestMagnitude(this.shown.drift[axis]))),
      volumeError: this.volumeError,
    };
  }

  readTable(): Rows {
    const { component } = this.markers;
    return this.markers
      .entities()
      .map((marker, nth) => [
        nth + 1,
        ...this.axes.map((name, axis) => component[name][marker] - this.context.options.markers[nth][axis]),
      ]);
  }

  save(): number {
    return this.volumeError;
  }

  restore(volumeError: number): void {
    this.volumeError = volumeError;
  }

  protected setUp(options: Options): void {
    this.alloy = readAlloy(this.model, options);
  }

  protected takeSteps(done: number): number {
    const { alloy, shares, darken, model } = this;
    rescale(model.fractions, alloy.molarVolumes, shares);
    for (let left = this.step; left > 0; ) {
      const time = left / this.partsOf(left, SAFETY * darken.find(alloy, shares));
      this.moveMarkers(time);
      darken.apply(alloy, shares, time);
      left -= time;
      if (alloy.walls.length > 0 || left === 0) this.requireInRange(done + 1);
    }
    this.volumeError += largestMagnitude(
      shares.reduce(
        (excess, share) => addScaled(excess, 1, share),
        shares[0].map(() => -1),
      ),
    );
    rescale(
      shares,
      alloy.molarVolumes.map((volume) => 1 / volume),
      model.fractions,
    );
    return 1;
  }

  protected override show(): void {
    const { alloy, shares, darken, model, shown } = this;
    rescale(model.fractions, alloy.molarVolumes, shares);
    darken.find(alloy, shares);
    shown.drift.divergence.fill(0);
    for (const crossing of darken.crossings) {
      const { axis } = crossing.faces;
      this.showDrift(crossing);
      model.volumes.addDivergence(shown.drift.divergence, crossing.faces, crossing.drift, 1);
      for (const [species, name] of model.species.names.entries()) {
        const flux = this.atCentres(
          shown.flux[camelCase(name, AXES[axis])],
          crossing,
          crossing.fluxes[species],
          (outflows) => outflows[species],
        );
        flux.set(flux.map((volume) => volume / alloy.molarVolumes[species]));
      }
    }
    for (const { axis, cells, outflows } of alloy.walls)
      darken.addOutflow(shown.drift.divergence, axis, cells, sumOf(outflows));
    for (const [species, field] of Object.values(shown.concentration).entries())
      addScaled(field.fill(0), 1 / alloy.molarVolumes[species], shares[species]);
  }

  private showDrift(crossing: Crossing): Float64Array {
    return this.atCentres(this.shown.drift[AXES[crossing.faces.axis]], crossing, crossing.drift, sumOf);
  }

  /** The mean of what crosses each cell's two faces. */
  private atCentres(
    field: Float64Array,
    { faces: { axis, low, high } }: Crossing,
    values: Float64Array,
    leaving: (outflows: readonly number[]) => number,
  ): Float64Array {
    field.fill(0);
    for (let face = 0; face < low.length; face++) {
      field[low[face]] += values[face] / 2;
      field[high[face]] += values[face] / 2;
    }
    for (const { cells, outward, outflows } of this.alloy.walls.filter((wall) => wall.axis === axis)) {
      for (const cell of cells) field[cell] += (outward * leaving(outflows)) / 2;
    }
    return field;
  }

  private moveMarkers(time: number): void {
    const { component } = this.markers;
    const markers = this.markers.entities();
    const drifts = markers.length > 0 ? this.darken.crossings.map((crossing) => this.showDrift(crossing)) : [];
    for (const marker of markers) {
      const place = this.axes.map((name) => component[name][marker]);
      for (const [axis, name] of this.axes.entries())
        component[name][marker] += time * this.model.geometry.interpolate(drifts[axis], place);
    }
  }

  private requireInRange(steps: number): void {
    const { model, shares } = this;
    for (const [species, share] of shares.entries()) {
      if (rangeOf(share)[0] >= -ROUNDING) continue;
      const place = model.describe(share.findIndex((value) => !(value >= -ROUNDING)));
      throw new InputError(
        `By t = ${this.timeAfter(steps)}, more ${model.species.names[species]} has left the cell at ${place} than it had. Lower that flux, or end it sooner.`,
        ['wallFluxes'],
      );
    }
  }
}

/** Weighs each fraction, and makes them add up to 1 again. That turns mole fractions into volume fractions, and back. */
function rescale(from: readonly Float64Array[], weights: readonly number[], to: readonly Float64Array[]): void {
  const totals = new Float64Array(from[0].length);
  for (const [species, fraction] of from.entries()) addScaled(totals, weights[species], fraction);
  for (const [species, fraction] of from.entries()) {
    for (let cell = 0; cell < totals.length; cell++)
      to[species][cell] = (weights[species] * fraction[cell]) / totals[cell];
  }
}

export const interdiffusion = defineSystem({
  name: 'interdiffusion',
  role: 'dynamics',
  description:
    "Species diffuse at their own rates, and the lattice drifts: Darken's model. Fractions are mole fractions, and lengths are in cm.",
  options,
  create: (context) => new Interdiffusion(context),
});
