import { parse, resolve } from 'node:path';
import { InputError } from '../../../engine/errors.js';
import type { ObserverItem } from '../../../engine/run/replay.js';
import { identifier } from '../../../engine/scenario/parameters.js';
import { nextMultiple } from '../../../engine/schedule/clock.js';
import { AXES } from '../../../engine/space/geometry.js';
import type { ForeignFrame } from './frame.js';
import { isFlat, type SpeciesMap } from './loading.js';
import { formatOf, type ImportFormat, readForeignFrames } from './readers.js';
import { timed } from './systems.js';

/** More frames than this, unevenly spaced, would make a scenario too long to store. */
const MOST_UNEVEN_FRAMES = 100_000;

export interface TrajectoryOptions {
  /** By default, the number of each species. */
  readonly observe?: readonly ObserverItem[];
  readonly format?: ImportFormat;
  /** Names for the file's types. By default, type 1 is `type1`. */
  readonly species?: SpeciesMap;
  /** The time of one of the file's steps, or of one frame, where it gives no times. The default is 1. */
  readonly stepLength?: number;
  /** Where the file leaves it open. */
  readonly dimensions?: number;
  /** Takes the points for the sites of a square or cubic lattice, as in a SPPARKS dump. */
  readonly lattice?: boolean;
  /** Averages cover the time after this. */
  readonly relax?: number;
}

/** The scenario that plays a trajectory to some observers, with a sample at each of its frames. It reads the file once through. */
export function trajectoryScenario(path: string, options: TrajectoryOptions): Record<string, unknown> {
  const { stepLength = 1, dimensions, relax, format = formatOf(path) } = options;
  const times: number[] = [];
  let first: ForeignFrame | undefined;
  let firstPlace = 0;
  for (const [time, frame] of timed(readForeignFrames(path, format, { dimensions }), stepLength)) {
    if (time !== times.at(-1)) times.push(time);
    if (times.length === 1) [first, firstPlace] = [frame, firstPlace + Number(first !== undefined)];
  }
  const { labels } = first as ForeignFrame;
  const space = spaceOf(first as ForeignFrame, path, { ...options, lattice: options.lattice || format === 'spparks' });
  const ordered = labels.texts.toSorted((a, b) => Number(a) - Number(b) || 0);
  const nameOf = (label: string): string =>
    identifier.safeParse(label).success ? label : `type${label.replace('-', 'Minus').replace(/[^\p{L}\d_]/gu, '')}`;
  const stranger = Object.keys(options.species ?? {}).find((label) => !ordered.includes(label));
  if (stranger) throw new InputError(`${path} has no type "${stranger}". It has: ${ordered.join(', ')}.`);
  const map = Object.fromEntries(ordered.map((label) => [label, options.species?.[label] ?? nameOf(label)]));
  const source = { file: resolve(path), format, species: map };
  const sample = cadenceOf(times, path);
  return {
    name: parse(path).name,
    description: `The trajectory in ${parse(path).base}`,
    parameters: relax === undefined ? {} : { relax },
    ...space,
    species: Object.fromEntries(
      Object.entries(map).map(([label, name]) => [name, /^#[\da-f]{6}$/.test(label) ? { color: label } : {}]),
    ),
    initial: [{ import: { ...source, frame: firstPlace } }],
    systems: [{ playback: { ...source, stepLength } }],
    sample,
    observe: options.observe?.length ? options.observe : ['timeStep' in space ? 'counts' : 'fractions'],
    trajectory: sample,
    until: times.at(-1),
  };
}

function spaceOf(frame: ForeignFrame, path: string, options: TrajectoryOptions): Record<string, unknown> {
  const onLattice = (size: readonly number[], walls: readonly string[] = []): Record<string, unknown> => ({
    space: { lattice: size.length === 3 ? 'cubic' : 'square', size, walls },
    method: 'kinetic',
  });
  if ('shape' in frame && frame.shape.length > 1) return onLattice(frame.shape.toReversed());
  if ('shape' in frame || !frame.cell)
    throw new InputError(
      `${path} does not give its box. Write a scenario with that "space", the start "import" and the system "playback".`,
    );
  const { size, periodic, flat } = frame.cell;
  const dimensions = options.dimensions ?? (flat || (frame.kinds.length > 3 && isFlat(frame)) ? 2 : 3);
  const [sides, walls] = [size.slice(0, dimensions), AXES.slice(0, dimensions).filter((_, axis) => !periodic[axis])];
  if (!options.lattice)
    return {
      space: { box: sides.map((side) => Number(side.toPrecision(12))), walls },
      timeStep: options.stepLength ?? 1,
    };
  const spacing = (sides.reduce((product, side) => product * side) / frame.kinds.length) ** (1 / dimensions);
  return onLattice(
    sides.map((side) => Math.round(side / spacing)),
    walls,
  );
}

function cadenceOf(times: readonly number[], path: string): Record<string, unknown> {
  const every = Number(((times[times.length - 1] - times[0]) / (times.length - 1)).toPrecision(12));
  const isEven =
    times.length > 1 && times.slice(1).every((time, place) => nextMultiple(times[place], times[0], every) === time);
  if (isEven) return { every, from: times[0] };
  if (times.length > MOST_UNEVEN_FRAMES)
    throw new InputError(`${path} has more than ${MOST_UNEVEN_FRAMES} unevenly spaced frames. Split it.`);
  return { at: times };
}
