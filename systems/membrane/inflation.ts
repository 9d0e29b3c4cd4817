import { z } from 'zod';
import { InputError, messageOf } from '../../engine/errors.js';
import { gmres } from '../../engine/numerics/krylov.js';
import { addScaled, dot, largestMagnitude, rangeOf, sumOf, upTo } from '../../engine/numerics/vectors.js';
import { inUnit } from '../../engine/scenario/options.js';
import { defineSystem, type NamedEvent, type SystemContext } from '../../engine/schedule/system.js';
import { byAxis, difference, lengthOf, pointOf } from '../../engine/space/geometry.js';
import { outcome, quantity, type Readable, type Values } from '../readings.js';
import { steady } from '../steady.js';
import { Balance } from './balance.js';
import { elasticOptions } from './mechanics.js';
import { type SurfaceModel, surface } from './surface.js';

const MOST_ITERATIONS = 100;
/** Of the load. */
const BALANCED = 1e-8;
const KRYLOV_REDUCTION = 1e-3;
/** Of the surface's size: the longest move in one iteration, and the move over which forces are differenced. */
const LONGEST_MOVE = 0.2;
const NUDGE = 1e-7;

const options = elasticOptions.extend({
  modulus: inUnit('N/m', z.number().positive()).describe("E: Young's modulus times the thickness."),
  tension: inUnit('N/m', z.number()).default(0).describe('An isotropic stress, on top of the elastic one.'),
  pressure: inUnit('Pa', z.number()).describe('Inside less outside.'),
});

/** The shape that holds a pressure. Each step is one of Newton's, damped by a tension that fades with the imbalance. */
class Inflation implements Readable {
  readonly step = 1;
  readonly configure: () => void;
  readonly readings = {
    values: {
      imbalance: quantity('The net forces on the vertices, over the load', undefined, { cumulative: true, log: true }),
      greatestDisplacement: outcome('Of any vertex from its place at rest', 'm'),
      meanRadius: outcome('Distance of the vertices from their centre', 'm'),
    },
  };
  private readonly model: SurfaceModel;
  private known?: Balance;
  private balancedAt: number | null = null;

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    this.model = context.model(surface);
    this.configure = steady(context);
  }

  private get balance(): Balance {
    this.known ??= new Balance(this.model.mesh, this.model.rest);
    return this.known;
  }

  onFirstState(): void {
    if (this.model.mesh.pieces().pieces.length > 1)
      throw new InputError('The surface is in several pieces. Inflate one at a time.');
  }

  advance(from: number): number {
    const { balance, model } = this;
    const { options: load } = this.context;
    const { deformed: points } = model;
    const { forces, imbalance, size, constrain } = this.state();
    // The stress of a ball under this pressure, and that of a flat sheet.
    const stress = Math.abs(load.pressure) * size + Math.abs(load.tension) + 1e-6 * load.modulus;
    const damping = (Math.min(1, imbalance) * Math.max(stress, Math.cbrt(load.modulus * stress * stress))) / 2;
    const [smooth, solve] = [balance.smoothing(points), balance.stiffness(points, load, stress / 2 + damping).solver()];
    const resist = (move: Float64Array): Float64Array => {
      const nudge = (NUDGE * size) / largestMagnitude(move);
      const [ahead, behind] = [nudge, -nudge].map((step) =>
        balance.forces(addScaled(points.slice(), step, move), load),
      );
      return constrain(
        addScaled(
          smooth(move).map((part) => damping * part),
          -0.5 / nudge,
          addScaled(ahead, -1, behind),
        ),
      );
    };
    const move = gmres(resist, (left) => constrain(solve(left)), forces, KRYLOV_REDUCTION, 100);
    model.deformed = addScaled(points, Math.min(1, (LONGEST_MOVE * size) / largestMagnitude(move)), move);
    this.requireProgress(from + 1);
    if (this.state().imbalance < BALANCED) this.balancedAt = from + 1;
    return from + 1;
  }

  readValues(): Values {
    const { mesh, rest, deformed } = this.model;
    const vertices = upTo(mesh.vertices);
    const centre = byAxis((axis) => sumOf(vertices.map((vertex) => deformed[3 * vertex + axis])) / mesh.vertices);
    return {
      imbalance: this.state().imbalance,
      greatestDisplacement: rangeOf(
        vertices.map((vertex) => lengthOf(difference(pointOf(deformed, vertex), pointOf(rest, vertex)))),
      )[1],
      meanRadius:
        sumOf(vertices.map((vertex) => lengthOf(difference(pointOf(deformed, vertex), centre)))) / mesh.vertices,
    };
  }

  namedEvents(): NamedEvent[] {
    return this.balancedAt === null ? [] : [{ name: 'the membrane is in balance', time: this.balancedAt, ends: true }];
  }

  warnings(): string[] {
    return this.balancedAt === null ? ['The membrane is not in balance yet. Resume the run with a later --until.'] : [];
  }

  save(): number | null {
    return this.balancedAt;
  }

  restore(balancedAt: number | null): void {
    this.balancedAt = balancedAt;
  }

  private state(): {
    forces: Float64Array;
    imbalance: number;
    size: number;
    constrain: (vector: Float64Array) => Float64Array;
  } {
    const { mesh, deformed } = this.model;
    const { options: load } = this.context;
    const { areas } = mesh.around(deformed);
    const size = Math.sqrt(sumOf(areas) / (4 * Math.PI));
    const constrain = this.balance.constraint(deformed);
    const forces = constrain(this.balance.forces(deformed, load));
    const scale = Math.abs(load.pressure) + (Math.abs(load.tension) + 1e-3 * load.modulus) / size;
    return { forces, size, constrain, imbalance: Math.sqrt(dot(forces, forces) / dot(areas, areas)) / scale };
  }

  private requireProgress(iteration: number): void {
    const remedy =
      'A membrane that is compressed anywhere has no stable shape. Use a smaller pressure, a shape nearer to a ball, or some "tension".';
    try {
      this.model.mesh.requireSound(this.model.deformed, (vertex) => this.model.idOf(vertex));
    } catch (error) {
      throw new InputError(
        `Newton's method failed in iteration ${iteration}: ${messageOf(error).split('.')[0]}. ${remedy}`,
        ['pressure'],
      );
    }
    const { mesh, deformed } = this.model;
    if (!mesh.onRim.includes(1) && mesh.volumeOf(deformed) <= 0)
      throw new InputError(`Newton's method has turned the surface inside out. ${remedy}`, ['pressure']);
    if (iteration >= MOST_ITERATIONS)
      throw new InputError(`Newton's method has not converged in ${iteration} iterations. ${remedy}`, ['pressure']);
  }
}

export const inflation = defineSystem({
  name: 'inflation',
  role: 'dynamics',
  description: 'Finds the shape in which an elastic membrane holds a pressure. A rim is clamped.',
  options,
  create: (context) => new Inflation(context),
});
