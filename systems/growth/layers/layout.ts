import type { Pattern } from '../../../engine/numerics/bordered.js';
import type { Unknown } from '../../../engine/numerics/stiff.js';
import { sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { cellsOf, volumeOf } from './cells.js';
import type { Stack } from './parts.js';

/** A thickness or a radius is followed to its own relative accuracy until it is this share of what it was. */
const THINNEST = 1e-6;

/** Where a boundary's unknowns are. Its equations have the same places. */
export interface BoundarySlots {
  /** The first boundary's position; for the others, the thickness of the layer before. A thin layer far out then keeps its digits. */
  readonly place: number;
  readonly inside: number;
  readonly outside: number;
  readonly speed: number;
  /** For the two ends of a stack: how much of each component has crossed. */
  readonly crossed: number;
}

/** The unknowns of some stacks: first all cells, which form a band, and then all boundaries. */
export class Layout {
  readonly unknowns: Unknown[] = [];
  readonly start: number[] = [];
  readonly pattern: Pattern;
  /** By stack, and then by layer or boundary. */
  readonly cells: readonly number[][];
  readonly boundaries: readonly BoundarySlots[][];

  constructor(stacks: readonly Stack[]) {
    const watched: number[] = [];
    const placesOf = ({ position, layers }: Stack): number[] =>
      upTo(layers.length + 1).map((nth) => position + sumOf(layers.slice(0, nth).map(({ thickness }) => thickness)));
    this.cells = stacks.map((stack) =>
      stack.layers.map((layer, nth) => {
        const first = this.start.length;
        for (const [cell, centre] of cellsOf(
          layer,
          stack.power,
          placesOf(stack)[nth],
          layer.thickness,
        ).centres.entries()) {
          const slot = this.add(layer.start(centre / layer.thickness), layer.scales);
          const isRead = (component: number): boolean =>
            cell === 0 || cell === layer.cells - 1 || Boolean(layer.isWatched?.(cell, component));
          watched.push(
            ...upTo(layer.scales.length)
              .filter(isRead)
              .map((component) => slot + component),
          );
        }
        return first;
      }),
    );
    const components = Math.max(...stacks.flatMap(({ layers }) => layers.map(({ scales }) => scales.length)));
    this.pattern = { banded: this.start.length, reach: 2 * components - 1, watched };
    this.boundaries = stacks.map(({ position, layers, boundaries, power }) =>
      boundaries.map(({ start = {}, isAlgebraic }, nth) => {
        const [before, after] = [layers[nth - 1], layers[nth]];
        const size = before?.thickness ?? position;
        const place = this.add(
          [size],
          [THINNEST * size || 1e-3 * after.thickness],
          isAlgebraic ? 'algebraic' : undefined,
        );
        const inside = this.add(start.inside ?? before?.start(1) ?? [], before?.scales, 'algebraic');
        const outside = this.add(start.outside ?? after?.start(0) ?? [], after?.scales, 'algebraic');

        // The equations are linear in these, or nearly, so any scale does.
        const speed = this.add([0], [1e-6 * (before ?? after).thickness], 'loose');
        const ending =
          before && after
            ? []
            : (before ?? after).scales.map((scale) => scale * volumeOf(power, position, (before ?? after).thickness));
        return {
          place,
          inside,
          outside,

          speed,
          crossed: this.add(
            ending.map(() => 0),
            ending,
            'loose',
          ),
        };
      }),
    );
  }

  /** Returns the place of the first. */
  private add(values: readonly number[], scales: readonly number[], kind?: Unknown['kind']): number {
    this.unknowns.push(...values.map((_, nth) => ({ scale: scales[nth], kind })));
    return this.start.push(...values) - values.length;
  }
}
