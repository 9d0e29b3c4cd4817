import { z } from 'zod';
import { InputError, under } from '../../../engine/errors.js';
import { tidy } from '../../../engine/schedule/clock.js';
import {
  defineSystem,
  type System,
  type SystemContext,
  type SystemDefinition,
} from '../../../engine/schedule/system.js';
import { lattice } from '../../../systems/lattice/lattice.js';
import { particles } from '../../../systems/particles/particles.js';
import type { ForeignFrame, Hints } from './frame.js';
import { addParticles, loadSites, replaceParticles, type SpeciesMap } from './loading.js';
import { IMPORT_FORMATS, readForeignFrames } from './readers.js';
import { ATOM_STYLES } from './sections.js';

const fileOptions = z.object({
  file: z.string().describe("Another program's file. Text may be gzipped."),
  format: z.enum(IMPORT_FORMATS).optional().describe('By default, it is told from what the file holds.'),
  species: z
    .record(z.string(), z.string())
    .default({})
    .describe("For each of the file's types, values or colours, the species that it is."),
  atomStyle: z.enum(Object.keys(ATOM_STYLES)).optional().describe('For a LAMMPS data file that does not name it.'),
});

const playbackOptions = fileOptions.extend({
  stepLength: z
    .number()
    .positive()
    .default(1)
    .describe("The time of one of the file's steps, or of one frame, where it gives no times."),
});

/** How frames get into one kind of space. */
interface Target {
  readonly hints: Hints;
  start(frame: ForeignFrame, map: SpeciesMap): void;
  follow(frame: ForeignFrame, map: SpeciesMap): void;
}

const TARGETS: Record<string, (context: SystemContext) => Target> = {
  [lattice.name](context) {
    const model = context.model(lattice);
    const load: Target['start'] = (frame, map) => loadSites(model, frame, map);
    return { hints: { space: 'lattice', dimensions: model.geometry.dimensions }, start: load, follow: load };
  },
  [particles.name](context) {
    const model = context.model(particles);
    return {
      hints: { space: 'box' },
      start: (frame, map) => addParticles(model, frame, map),
      follow: (frame, map) => replaceParticles(model, frame, map),
    };
  },
};

function framesOf(context: SystemContext<z.output<typeof fileOptions>>, { hints }: Target): Generator<ForeignFrame> {
  const { file, format, atomStyle } = context.options;
  return readForeignFrames(context.path(file), format, { ...hints, atomStyle });
}

/** Gives each frame its time, which must not fall. Files give times to twelve digits or so. */
export function* timed(frames: Iterable<ForeignFrame>, stepLength: number): Generator<[number, ForeignFrame]> {
  let [place, last] = [0, 0];
  for (const frame of frames) {
    const time = Number((frame.time ?? (frame.step ?? place) * stepLength).toPrecision(12));
    if (time < last)
      throw new InputError(
        `Frame ${place} has the time ${time}, after ${last}. Split the file where its time starts again.`,
      );
    [place, last] = [place + 1, time];
    yield [time, frame];
  }
}

function start(context: SystemContext<z.output<typeof fileOptions> & { frame?: number }>, target: Target): System {
  const chosenFrame = (): ForeignFrame => {
    const { frame: wanted } = context.options;
    let [last, count]: [ForeignFrame?, number?] = [undefined, 0];
    for (last of framesOf(context, target)) {
      if (count++ === wanted) return last;
    }
    if (wanted === undefined) return last as ForeignFrame;
    throw new InputError(`It has only ${count} frames, counted from 0, and so no frame ${wanted}.`);
  };
  return { act: () => target.start(under(['file'], chosenFrame), context.options.species) };
}

/** The world at a time is the last frame up to it. So there is nothing to save: a resumed run reads on from the file's start. */
function playback(context: SystemContext<z.output<typeof playbackOptions>>, target: Target): System {
  const frames = timed(framesOf(context, target), context.options.stepLength);
  let next: IteratorResult<[number, ForeignFrame]> | undefined;
  let played = 0;
  const read = (): IteratorResult<[number, ForeignFrame]> => under(['file'], () => frames.next());
  return {
    advance(from, to, deadline) {
      for (next ??= read(); !next.done && next.value[0] <= to; ) {
        const [time, frame] = next.value;
        next = read();
        // Of several frames with one time, the last counts.
        if (time <= from || next.value?.[0] === time) continue;
        target.follow(frame, context.options.species);
        played++;
        if (performance.now() > deadline) return tidy(time);
      }
      return to;
    },
    effort: () => ({ work: played, unit: 'frames' }),
  };
}

/** For each space, the start and the dynamics that read another program's file. */
export const IMPORT_SYSTEMS: SystemDefinition[] = Object.entries(TARGETS).flatMap(([space, targetOf]) => [
  defineSystem({
    name: 'import',
    role: 'initial',
    space,
    description: "Takes the sites, or adds the particles, of another program's file.",
    options: fileOptions.extend({
      frame: z.int().nonnegative().optional().describe('Counted from 0. By default, the last.'),
    }),
    create: (context) => start(context, targetOf(context)),
  }),
  defineSystem({
    name: 'playback',
    role: 'dynamics',
    space,
    description: "Moves the world through the frames of another program's trajectory, for the observers to see.",
    options: playbackOptions,
    create: (context) => playback(context, targetOf(context)),
  }),
]);
