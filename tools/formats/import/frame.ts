import { InputError } from '../../../engine/errors.js';
import { numberIn } from '../../../engine/scenario/text.js';
import type { Triple } from '../../../engine/space/geometry.js';

/** More is taken for a damaged header. */
export const MOST_POINTS = 1e8;
const MOST_LABELS = 256;

/** What a file calls its species. Each different label gets the next number. */
export class Labels {
  readonly texts: string[] = [];
  private readonly numbers = new Map<string | number, number>();

  /** @param firstNumber Of the first species, where labels are numbers that count them. */
  constructor(
    private readonly path: string,
    readonly firstNumber: 0 | 1,
  ) {}

  numberOf(label: string | number): number {
    return this.numbers.get(label) ?? this.add(label);
  }

  /** 1, 1.0 and 1e0 are one label. */
  private add(label: string | number): number {
    const value = typeof label === 'number' ? label : numberIn(label);
    const text = String(Number.isFinite(value) ? value : label);
    if (!this.texts.includes(text)) this.texts.push(text);
    if (this.texts.length > MOST_LABELS)
      throw new InputError(`${this.path} has more than ${MOST_LABELS} different values, so they cannot be species.`);
    this.numbers.set(label, this.texts.indexOf(text));
    return this.texts.indexOf(text);
  }
}

interface Labelled {
  readonly labels: Labels;
  /** For each site or particle, the number of its label. */
  readonly kinds: Uint8Array;
  readonly time?: number;
  readonly step?: number;
}

export interface GridFrame extends Labelled {
  /** Slowest axis first. One number, if the file gives only the order of its sites. */
  readonly shape: readonly number[];
}

export interface Cell {
  readonly size: Triple;
  readonly periodic: readonly boolean[];
  /** Whether its edges are not along the axes. */
  readonly leans: boolean;
  readonly flat?: boolean;
}

export interface PointFrame extends Labelled {
  readonly cell?: Cell;
  readonly id?: Float64Array;
  /** Three a point, from the cell's lower corner. */
  readonly positions: Float64Array;
  /** Whether they carry on across periodic faces from frame to frame. */
  readonly unwrapped: boolean;
}

export type ForeignFrame = GridFrame | PointFrame;

/** What a reader may need to be told, where a file does not say. */
export interface Hints {
  readonly space?: 'lattice' | 'box';
  readonly dimensions?: number;
  readonly atomStyle?: string;
}

export type Reader = (path: string, hints: Hints) => Iterable<ForeignFrame>;

/** Room for the columns of so many points. */
export function pointColumns(count: number): { kinds: Uint8Array; id: Float64Array; positions: Float64Array } {
  return { kinds: new Uint8Array(count), id: new Float64Array(count), positions: new Float64Array(3 * count) };
}
