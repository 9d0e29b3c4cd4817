// Draws one plot as an SVG that stands by itself, legend and all.
import * as Observable from '@observablehq/plot';
import { mixed, ramp } from '../../../systems/palette.js';
import type { Axis, Plot, Series } from '../content.js';
import { cssOf, distinct } from './colors.js';
import { brief, svgElement } from './dom.js';

const WIDTH = 560;
const HEIGHT = 340;
const FONT = 14;
const MARGIN = { left: 76, right: 22, bottom: 50, top: 14 };
const STYLE = { fontSize: `${FONT}px`, fontFamily: 'Helvetica, Arial, sans-serif', color: '#222', background: 'white' };
/** A series with more points has a line and a band, in place of dots and bars. */
const MOST_DOTS = 60;

export interface Viewpoint {
  readonly log: { x: boolean; y: boolean };
  zoom?: Record<'x' | 'y', number[]>;
}

interface Point {
  readonly x: number;
  readonly y: number;
  readonly low: number;
  readonly high: number;
}

export type Drawing = SVGSVGElement & Observable.Plot;

export function draw(plot: Plot, { log, zoom }: Viewpoint): Drawing {
  if (plot.corners) return drawTernary(plot, plot.corners, zoom);
  const isLineage = plot.look === 'lineage';
  const points = plot.series.map((series) => pointsOf(series, log));
  const all = points.flat();
  const lanes = plot.series.filter(({ isLink }) => !isLink);
  const domains = zoom ?? {
    x: extent(
      all.map(({ x }) => x),
      log.x,
      0.02,
    ),
    y: isLineage
      ? [lanes.length - 0.3, -0.7]
      : extent(
          all.flatMap(({ y, low, high }) => [y, low, high]),
          log.y,
          0.05,
        ),
  };
  const scale = (axis: 'x' | 'y'): Observable.ScaleOptions => ({
    type: log[axis] ? 'log' : 'linear',
    domain: domains[axis],
  });
  const legend = legendOf(plot);
  const floor = Math.min(...domains.y);
  const yTicks = isLineage
    ? {
        ticks: lanes.map((_, lane) => lane),
        tickFormat: (lane: number) => lanes[lane].label,
        fontSize: 10,
        tickSize: 0,
      }
    : ticksOf(domains.y, log.y);
  const drawing = Observable.plot({
    width: WIDTH,
    height: (isLineage ? Math.max(HEIGHT, 70 + 11 * lanes.length) : HEIGHT) + legend.height,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginBottom: MARGIN.bottom,
    marginTop: MARGIN.top + legend.height,
    style: STYLE,
    x: scale('x'),
    y: scale('y'),
    marks: [
      Observable.gridX({ ticks: ticksOf(domains.x, log.x).ticks, strokeOpacity: 0.07 }),
      isLineage ? null : Observable.gridY({ ticks: yTicks.ticks, strokeOpacity: 0.07 }),
      Observable.axisX({ ...titleOf(plot.x), ...ticksOf(domains.x, log.x), labelOffset: MARGIN.bottom - 8 }),
      Observable.axisY({ ...titleOf(plot.y), ...yTicks }),
      ...plot.series.flatMap((series, nth) => marksOf(plot, series, points[nth], colorOf(plot, nth), floor)),
      ...levelMarks(plot, domains.x),
      Observable.frame({ stroke: '#555' }),
    ],
  }) as Drawing;
  drawing.append(...legend.parts);
  return drawing;
}

/** A triangle with a line at each tenth of each fraction. Its series are in the plane's own coordinates. */
function drawTernary(plot: Plot, names: readonly string[], zoom: Viewpoint['zoom']): Drawing {
  const corners = [
    [0, 0],
    [1, 0],
    [0.5, Math.sqrt(0.75)],
  ];
  const towards = (from: number, to: number, share: number): number[] => [
    ...mixed(corners[from % 3], corners[to % 3], share),
  ];
  const rulings = [0, 1, 2].flatMap((corner) =>
    Array.from({ length: 10 }, (_, tenth) => ({
      ends: [1, 2].map((side) => towards(corner + side, corner, tenth / 10)),
      isEdge: tenth === 0,
    })),
  );
  const legend = legendOf(plot);
  const drawing = Observable.plot({
    width: WIDTH,
    height: 460 + legend.height,
    margin: 0,
    marginTop: legend.height,
    style: STYLE,
    x: { axis: null, domain: zoom?.x ?? [-0.12, 1.12] },
    y: { axis: null, domain: zoom?.y ?? [-0.08, 0.94] },
    marks: [
      ...rulings.map(({ ends, isEdge }) =>
        Observable.line(ends, { stroke: isEdge ? '#555' : '#e6e6e6', strokeWidth: 1, clip: true }),
      ),
      ...corners.map((corner, nth) =>
        Observable.text([corner], { text: () => names[nth], dy: nth < 2 ? FONT : -FONT, clip: true }),
      ),
      ...plot.series.map((series, nth) =>
        Observable.line(pointsOf(series, { x: false, y: false }), {
          x: 'x',
          y: 'y',
          stroke: colorOf(plot, nth),
          strokeWidth: 1.7,
          strokeDasharray: series.isReference ? '6 4' : undefined,
          clip: true,
        }),
      ),
    ],
  }) as Drawing;
  drawing.append(...legend.parts);
  return drawing;
}

/** What cannot be on a logarithmic axis leaves a gap. */
function pointsOf({ x, y, error, range }: Series, log: Viewpoint['log']): Point[] {
  const usable = (value: number | null, isLog: boolean): number =>
    value === null || (isLog && value <= 0) ? Number.NaN : value;
  return x.flatMap((given, nth) => {
    const [at, value] = [usable(given, log.x), usable(y[nth], log.y)];
    const [low, high] = range
      ? [range.low[nth], range.high[nth]].map(Number)
      : [-1, 1].map((side) => value + side * (error?.[nth] ?? Number.NaN));
    return Number.isNaN(at) ? [] : [{ x: at, y: value, low, high }];
  });
}

/** With a margin of this share on each side. */
function extent(values: readonly number[], isLog: boolean, margin: number): number[] {
  const scaled = values.map((value) => (isLog ? Math.log10(value) : value)).filter(Number.isFinite);
  const [low, high] = [
    scaled.reduce((a, b) => Math.min(a, b), scaled[0] ?? 0),
    scaled.reduce((a, b) => Math.max(a, b), scaled[0] ?? 0),
  ];
  const room = margin * (high - low) || 0.05 * Math.abs(low) || 0.5;
  return [low - room, high + room].map((value) => (isLog ? 10 ** value : value));
}

/** Across decades, a logarithmic axis is marked at powers of ten, and if there is room at 2 and 5 times those. */
function ticksOf(
  domain: readonly number[],
  isLog: boolean,
): { ticks: number[] | number; tickFormat: (value: number) => string } {
  const [low, high] = [Math.min(...domain), Math.max(...domain)];
  const decades = isLog ? Math.log10(high / low) : 0;
  if (decades < 0.8) return { ticks: 6, tickFormat: (value) => brief(value, 10) };
  const powers = Array.from({ length: Math.ceil(decades) + 1 }, (_, nth) => Math.floor(Math.log10(low)) + nth);
  const marked = powers.filter((power) => power % Math.ceil(decades / 7) === 0);
  const ticks = marked.flatMap((power) =>
    (decades < 2.5 ? [1, 2, 5] : [1]).map((factor) => Number(`${factor}e${power}`)),
  );
  const asPower = (value: number): string =>
    `10${[...String(Math.round(Math.log10(value)))].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻').join('')}`;
  return {
    ticks: ticks.filter((tick) => tick >= low && tick <= high),
    tickFormat: decades < 2.5 ? (value) => brief(value) : asPower,
  };
}

function titleOf({ label, unit }: Axis): Observable.AxisOptions {
  // A unit that only repeats the kind of quantity, as in "time (time units)", is left out.
  const words = label
    .replace(/(?<=[\p{L}\d])\p{Lu}(?=\p{Ll})/gu, (initial) => ` ${initial.toLowerCase()}`)
    .replace(/(?<=\p{Ll})\p{Lu}/gu, ' $&');
  const isTelling = unit && !words.split(' ').includes(unit.replace(/ units$/, ''));
  return { label: isTelling ? `${words} (${unit})` : words, labelAnchor: 'center', labelArrow: 'none' };
}

function colorOf({ look, series }: Plot, nth: number): string {
  if (look === 'ordered' && series.length > 1) return cssOf(ramp(0.85 * (1 - nth / (series.length - 1))));
  return distinct(look === 'tracks' || look === 'lineage' ? Number(series[nth].label) || nth : nth);
}

/** @param floor Where a bar that would reach below a logarithmic axis ends. */
function marksOf(
  { look }: Plot,
  { isLink, isReference, range }: Series,
  points: readonly Point[],
  color: string,
  floor: number,
): Observable.Markish[] {
  const line = { x: 'x', y: 'y', stroke: color, clip: true };
  if (look === 'lineage') return [Observable.line(points, { ...line, strokeWidth: isLink ? 1.2 : 5 })];
  const spread = { x: 'x', y1: ({ low }: Point) => Math.max(low, floor), y2: 'high', clip: true };
  if (look !== 'tracks' && points.length <= MOST_DOTS && !range && !isReference) {
    return [
      Observable.line(points, { ...line, strokeWidth: 1.4 }),
      Observable.ruleX(points, { ...spread, stroke: color, strokeWidth: 1.4, marker: 'tick' }),
      Observable.dot(points, { x: 'x', y: 'y', fill: color, r: 3, clip: true }),
    ];
  }
  return [
    Observable.areaY(points, { ...spread, fill: color, fillOpacity: 0.2 }),
    Observable.line(points, { ...line, strokeWidth: look === 'tracks' ? 1.2 : 1.7 }),
  ];
}

/** A time average with its error, over the time that it covers. */
function levelMarks({ level }: Plot, [start, end]: readonly number[]): Observable.Markish[] {
  if (!level || level.from >= end) return [];
  const span = { x1: Math.max(level.from, start), x2: end, clip: true };
  return [
    Observable.rect([level], {
      ...span,
      y1: level.mean - level.error,
      y2: level.mean + level.error,
      fill: distinct(1),
      fillOpacity: 0.3,
    }),
    Observable.ruleY([level.mean], { ...span, stroke: distinct(1), strokeDasharray: '6 4', strokeWidth: 1.4 }),
  ];
}

/** In rows above the plot. */
function legendOf(plot: Plot): { parts: SVGElement[]; height: number } {
  const named = ['distinct', 'ordered'].includes(plot.look)
    ? plot.series.map(({ label }, nth) => [label, colorOf(plot, nth)])
    : [];
  const entries = [
    ...named.filter(([label]) => label),
    ...(plot.level ? [['average ± standard error', distinct(1)]] : []),
  ];
  const rowHeight = FONT + 4;
  let [x, y] = [MARGIN.left, FONT];
  const parts = entries.flatMap(([label, color]) => {
    const width = 34 + 0.5 * (FONT - 1) * label.length;
    if (x > MARGIN.left && x + width > WIDTH) [x, y] = [MARGIN.left, y + rowHeight];
    const start = x;
    x += width;
    return [
      svgElement('rect', { x: start, y: y - 6, width: 16, height: 3.5, rx: 1.5, fill: color }),
      svgElement('text', { x: start + 21, y, 'text-anchor': 'start', 'font-size': FONT - 1 }, label),
    ];
  });
  return { parts, height: entries.length > 0 ? y - 4 : 0 };
}
