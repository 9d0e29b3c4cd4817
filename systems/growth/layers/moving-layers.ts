// The moving-boundary solver: finite volumes that stretch with their layer. What is stored is each cell's amounts and its volume, and
// a face sweeps up just the volume that the cells before it gain. So amounts are conserved, and a uniform layer stays uniform.
import type { Pattern } from '../../../engine/numerics/bordered.js';
import type { ImplicitEquations, Moment, Unknown } from '../../../engine/numerics/stiff.js';
import { sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { areaAt, type Cells, cellsOf, volumeOf } from './cells.js';
import { balance, conductionFor } from './fluxes.js';
import { Layout } from './layout.js';
import type { Layer, LayerState, Place, Side, Stack } from './parts.js';

/** The first step is this share of the time in which the narrowest cell mixes. */
const FIRST_STEP = 1e-3;

/** Where, in what is stored, a boundary has its position, the volume within it, and its own amounts; and the layer after it its volumes. */
interface Shelf {
  readonly position: number;
  readonly own: number;
  readonly volumes: number;
}

export class MovingLayers implements ImplicitEquations {
  readonly unknowns: readonly Unknown[];
  readonly pattern: Pattern;
  readonly start: Float64Array;
  private readonly layout: Layout;
  /** After a slot for each unknown, in which a cell has its amount, and a tally itself. */
  private readonly shelves: readonly Shelf[][];
  private readonly storedLength: number;
  private readonly lastCells = new Map<Layer, Cells>();

  constructor(private readonly stacks: readonly Stack[]) {
    this.layout = new Layout(stacks);
    ({ unknowns: this.unknowns, pattern: this.pattern } = this.layout);
    this.start = Float64Array.from(this.layout.start);
    const states = this.states(this.start);
    let length = this.start.length;
    this.shelves = stacks.map(({ boundaries, layers }, stack) =>
      boundaries.map(({ store }, nth) => {
        const position = length;
        const volumes = position + 2 + (store?.(this.placeOf(0, states, stack, nth)).length ?? 0);
        length = volumes + (layers[nth]?.cells ?? 0);
        return { position, own: position + 2, volumes };
      }),
    );
    this.storedLength = length;
  }

  /** A length for the first step. */
  firstStep(time: number): number {
    const mixing = this.states(this.start).flatMap((states, stack) =>
      states.map(({ faces, thickness, inner, outer }, nth) => {
        const conduction = conductionFor(inner.length);
        this.stacks[stack].layers[nth].conduct(time, inner, outer, conduction);
        return Math.min(faces[1], thickness - faces[faces.length - 2]) ** 2 / Math.max(...conduction.diffusivities);
      }),
    );
    return FIRST_STEP * Math.min(...mixing.flat());
  }

  /** By stack and layer. */
  states(values: Float64Array): LayerState[][] {
    return this.stacks.map(({ layers, power }, stack) => {
      const slots = this.layout.boundaries[stack];
      let from = values[slots[0].place];
      return layers.map((layer, nth) => {
        const [thickness, count, first] = [
          values[slots[nth + 1].place],
          layer.scales.length,
          this.layout.cells[stack][nth],
        ];
        const known = this.lastCells.get(layer);
        const cells =
          known?.from === from && known.thickness === thickness ? known : cellsOf(layer, power, from, thickness);
        this.lastCells.set(layer, cells);
        from += thickness;
        const part = (start: number, length = count): Float64Array => values.subarray(start, start + length);
        const { faces, centres, volumes } = cells;
        return {
          from: cells.from,
          thickness,
          faces,
          centres,
          volumes,
          inner: part(slots[nth].outside),
          outer: part(slots[nth + 1].inside),
          values: part(first, count * layer.cells),
        };
      });
    });
  }

  /** Of a boundary of the first stack. */
  speedOf({ rates }: Moment, boundary: number): number {
    return rates[this.shelves[0][boundary].position];
  }

  /** What crosses one of its ends outwards now, by component. */
  crossingOf({ rates }: Moment, boundary: number): Float64Array {
    return rates.subarray(this.layout.boundaries[0][boundary].crossed);
  }

  /** In the first stack, as they are conserved: the volume within a boundary, what it stores, and what has crossed it if it is an end. */
  accountOf(
    { stored }: Pick<Moment, 'stored'>,
    boundary: number,
  ): { volume: number; own: Float64Array; crossed: Float64Array } {
    const { position, own, volumes } = this.shelves[0][boundary];
    return {
      volume: stored[position + 1],
      own: stored.subarray(own, volumes),
      crossed: stored.subarray(this.layout.boundaries[0][boundary].crossed),
    };
  }

  /** The same for a layer: its volume, and its amount of each component. */
  contentOf({ stored }: Pick<Moment, 'stored'>, layer: number): { volume: number; amounts: number[] } {
    const { cells, scales } = this.stacks[0].layers[layer];
    const [first, { volumes }] = [this.layout.cells[0][layer], this.shelves[0][layer]];
    return {
      volume: sumOf(stored.subarray(volumes, volumes + cells)),
      amounts: scales.map((_, component) =>
        sumOf(upTo(cells).map((cell) => stored[first + cell * scales.length + component])),
      ),
    };
  }

  stored(time: number, values: Float64Array): Float64Array {
    const stored = new Float64Array(this.storedLength);
    stored.set(values);
    const states = this.states(values);
    for (const [stack, { boundaries, power }] of this.stacks.entries()) {
      for (const [nth, { store }] of boundaries.entries()) {
        const [place, shelf] = [this.placeOf(time, states, stack, nth), this.shelves[stack][nth]];
        stored.set([place.position, volumeOf(power, 0, place.position), ...(store?.(place) ?? [])], shelf.position);
        if (!place.after) continue;
        const { volumes, inner } = place.after;
        stored.set(volumes, shelf.volumes);
        for (let cell = 0, at = this.layout.cells[stack][nth]; cell < volumes.length; cell++) {
          for (let component = 0; component < inner.length; component++) stored[at++] *= volumes[cell];
        }
      }
    }
    return stored;
  }

  residual(time: number, values: Float64Array, rates: Float64Array): Float64Array {
    const residual = rates.slice(0, values.length);
    const states = this.states(values);
    for (const [stack, { boundaries, layers, power }] of this.stacks.entries()) {
      const [slots, shelves] = [this.layout.boundaries[stack], this.shelves[stack]];
      let swept = rates[shelves[0].position + 1];
      let inside: Side | undefined;
      for (const [nth, boundary] of boundaries.entries()) {
        const { place: first, speed, crossed } = slots[nth];
        const place = this.placeOf(time, states, stack, nth);
        const area = areaAt(power, place.position);
        const growths = rates.subarray(shelves[nth].volumes, shelves[nth].volumes + (layers[nth]?.cells ?? 0));
        const motion = { swept, growths, speeds: [values[speed], values[slots[nth + 1]?.speed]] };
        const sides =
          place.after &&
          balance(time, layers[nth], power, place.after, motion, residual.subarray(this.layout.cells[stack][nth]));
        const { position, before, after } = place;
        const contact = {
          time,
          position,
          before,
          after,

          layers: states,
          speed: values[speed],
          sweep: area ? swept / area : values[speed],
          inside: inside as Side,
          outside: sides?.[0],
          rates: rates.subarray(shelves[nth].own),
        };
        residual.set(boundary.conditions(contact), first);
        residual[speed] = rates[shelves[nth].position] - values[speed];
        for (const [component, flux] of (inside && sides ? [] : (inside ?? sides[0]).fluxes).entries())
          residual[crossed + component] -= area * flux;
        [inside, swept] = [sides?.[1], swept + sumOf(growths)];
      }
    }
    return residual;
  }

  private placeOf(time: number, layers: LayerState[][], stack: number, nth: number): Place {
    const [before, after] = [layers[stack][nth - 1], layers[stack][nth]];

    return {
      time,
      position: after?.from ?? before.from + before.thickness,

      before,
      after,
      layers,
    };
  }
}
