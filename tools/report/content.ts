// What a report holds. The command works all of it out, and the page only draws it.

export interface Axis {
  readonly label: string;
  readonly unit?: string;
  readonly log?: boolean;
}

/** Null where a value is undefined. */
export type Values = (number | null)[];

export interface Series {
  readonly label: string;
  readonly x: Values;
  readonly y: Values;
  /** One standard error. */
  error?: Values;
  /** The extremes of the samples that each point is the mean of. */
  range?: { readonly low: Values; readonly high: Values };
  /** In a lineage: it joins two things, and is not one itself. */
  readonly isLink?: boolean;
  /** It is what the others are compared with, and is drawn as a plain line. */
  readonly isReference?: boolean;
}

export interface Plot {
  readonly name: string;
  readonly description: string;
  readonly x: Axis;
  readonly y: Axis;
  /** `ordered` series follow one another, as times do. `tracks` and a `lineage` have too many for a legend. */
  readonly look: 'distinct' | 'ordered' | 'tracks' | 'lineage';
  readonly series: readonly Series[];
  /** For a ternary diagram: what is pure at its left, its right and its top. */
  readonly corners?: readonly string[];
  /** A time average, and the time from which it is taken. */
  readonly level?: { readonly mean: number; readonly error: number; readonly from: number };
}

/** Plots of which one is shown at a time. */
export interface Figure {
  readonly title: string;
  readonly plots: readonly Plot[];
  /** What has been left out. */
  readonly note?: string;
}

export interface Section {
  readonly title: string;
  readonly figures: readonly Figure[];
  readonly tables?: readonly Table[];
}

export interface Table {
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly note?: string;
}

export interface FilmFrame {
  readonly time: number;
  readonly count: number;
  /** For each layer, the values that its bytes 0 and 255 stand for. */
  readonly ranges: readonly (readonly number[])[];
  /** Deflated, in base 64: a byte a site or particle for each layer; then for particles, x, y and z as 16-bit fractions of the box. */
  readonly data: string;
}

export interface Film {
  readonly kind: 'grid' | 'points';
  /** The pixels along each axis, or the lengths of the box. There are two or three. */
  readonly size: readonly number[];
  /** The height of a pixel over its width; and how many sites of a slice's axis it stands for. */
  readonly aspect: number;
  readonly stride: number;
  readonly diameter: number;
  readonly species: readonly { readonly name: string; readonly color: string; readonly hidden: boolean }[];
  /** The species come first. A droplet's byte follows its id, and is 0 for none. */
  readonly layers: readonly { readonly name: string; readonly kind: 'species' | 'mixture' | 'droplet' | 'field' }[];
  /** The colours that a mixture's bytes stand for. */
  readonly blends?: readonly (readonly number[])[];
  /** Where the points are a surface: three for each triangle. */
  readonly triangles?: readonly number[];
  readonly title?: string;
  readonly frames: readonly FilmFrame[];
  readonly note: string;
}

export interface Content {
  readonly title: string;
  readonly description?: string;
  readonly status: string;
  readonly warnings: readonly string[];
  readonly film?: Film;
  /** Of the run that it is set beside. */
  readonly otherFilm?: Film;
  readonly sections: readonly Section[];
  /** The first stands beside the film. */
  readonly tables: readonly Table[];
  readonly scenario: string;
}
