import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../engine/errors.js';
import { type Document, readDocument } from '../../engine/scenario/document.js';
import { nameAndOptions, schedulingSchema } from '../../engine/scenario/entries.js';
import { Scenario } from '../../engine/scenario/scenario.js';
import { readSource, type Source } from '../../engine/scenario/source.js';
import { Simulation } from '../../engine/schedule/simulation.js';
import type { View } from '../../engine/space/view.js';
import { CheckpointFolder, type Warn } from '../../engine/storage/checkpoint-folder.js';
import { requireRunDirectory, SCENARIO_FILE } from '../../engine/storage/run-directory.js';
import { type Frame, listFrames, TRAJECTORY_FILE } from '../../engine/storage/trajectory.js';
import type { NumericArray } from '../../engine/world/arrays.js';
import { BUILT_IN } from '../../systems/registry.js';
import { entitiesOf } from './entities.js';

/** One stored state. Its columns hold until the next is shown. */
export interface Scene {
  readonly time: number;
  /** The count of steps; or where time is continuous, the frame's place among the frames. */
  readonly step: number;
  readonly view: View;
  /** The columns that other systems keep on each site or particle, by `component.field`. */
  readonly fields: Readonly<Record<string, NumericArray>>;
}

/** A run directory, read for its states. It may still be going. No code of the user's is needed, or run. */
export class StoredRun {
  readonly document: Document;
  /** Its frames; or its checkpoints, if it stores none. A damaged one gives nothing, and a warning. */
  readonly frames: readonly (() => Frame | undefined)[];
  private readonly source: Source;
  private stage?: Simulation;

  /** @param observers Those to have at hand, by name. Each has the options that the run gave it, if it had it. */
  constructor(
    directory: string,
    warn: Warn,
    private readonly observers: readonly string[] = [],
  ) {
    requireRunDirectory(directory);
    this.source = readSource(join(directory, SCENARIO_FILE));
    this.document = readDocument(this.source);
    this.frames = framesOf(directory, warn);
  }

  /** The options of one of those observers, evaluated. */
  optionsOf(observer: string): Record<string, unknown> | undefined {
    if (!this.document.space) return undefined;
    return this.simulation.observers.systems.find(({ definition }) => definition.name === observer)?.options;
  }

  /** Puts a frame into a world of the run's model. */
  show(frame: Frame, place: number): Scene {
    if (!this.document.space) {
      const view = entitiesOf(frame);
      return { time: frame.time, step: place, view, fields: view.fields ?? {} };
    }
    const { world, surroundings } = this.simulation;
    world.restore(frame.columns, 'physical');
    const view = surroundings.model?.view() as View;
    const own = world.columns('physical');
    const isField = ([name, { data }]: [string, Frame['columns'][string]]): boolean =>
      !Object.hasOwn(own, name) &&
      data.length === view.species.length &&
      !Object.hasOwn(frame.columns, name.replace(/[^.]*$/, 'id'));
    const step = surroundings.model?.step ?? Number(surroundings.model?.timeUnit === 'sweeps');
    return {
      time: frame.time,
      step: step ? Math.round(frame.time / step) : place,
      view,
      fields: {
        ...view.fields,
        ...Object.fromEntries(
          Object.entries(frame.columns)
            .filter(isField)
            .map(([name, { data }]) => [name, data]),
        ),
      },
    };
  }

  /** Runs one of the observers on the frame last shown, and returns the world that it has written to. */
  observe(observer: string, time: number): Simulation['world'] {
    const { observers, world } = this.simulation;
    observers.measure(time, observer);
    return world;
  }

  private get simulation(): Simulation {
    this.stage ??= Simulation.create(Scenario.from(this.bare(), this.source, BUILT_IN), 1);
    return this.stage;
  }

  /** The scenario with its model, and the chosen observers without their schedules. */
  private bare(): Document {
    const listed = this.document.observe.map(nameAndOptions);
    const observe = this.observers.map((name) => {
      const options = Object.entries(listed.find(([other]) => other === name)?.[1] ?? {});
      return { [name]: Object.fromEntries(options.filter(([key]) => !(key in schedulingSchema.shape))) };
    });
    const stages = this.document.stages?.slice(0, 1).map(({ name, set }) => ({ name, set }));
    return {
      ...this.document,
      initial: [],
      systems: [],
      observe,
      sample: {},
      trajectory: false,
      stages,
      until: 0,
      parameterStep: undefined,
    };
  }
}

function framesOf(directory: string, warn: Warn): (() => Frame | undefined)[] {
  const tolerant = <Result>(read: () => Result): Result | undefined => {
    try {
      return read();
    } catch (error) {
      warn(`${messageOf(error)} What cannot be read is left out.`);
      return undefined;
    }
  };
  const frames: (() => Frame | undefined)[] = [];
  if (existsSync(join(directory, TRAJECTORY_FILE))) {
    tolerant(() => {
      for (const load of listFrames(directory)) frames.push(() => tolerant(load));
    });
  }
  const checkpoints = new CheckpointFolder(directory);
  return frames.length > 0 ? frames : checkpoints.times().map((time) => () => checkpoints.read(time, warn));
}
