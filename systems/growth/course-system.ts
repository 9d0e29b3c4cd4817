import type { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import type { Moment } from '../../engine/numerics/stiff.js';
import { tidy } from '../../engine/schedule/clock.js';
import {
  defineSystem,
  type Effort,
  type NamedEvent,
  type Outputs,
  type Sample,
  type SystemContext,
  type SystemDefinition,
} from '../../engine/schedule/system.js';
import { hashOf } from '../../engine/storage/packing.js';
import type { Population } from '../../engine/world/population.js';
import { doubles } from '../fields/grid.js';
import type { Sizes } from '../populations/sizes.js';
import type { Readable, Rows, Values } from '../readings.js';
import { steady } from '../steady.js';
import {
  type Course,
  type Happening,
  type Journey,
  momentOf,
  reachOf,
  type StepLimits,
  setOut,
  stepOn,
} from './course.js';

/** What has gone before the present course. */
export interface Past {
  readonly events: readonly Happening[];
  /** Whether a stage has changed the options. */
  readonly hasChanged: boolean;
  /** What `settle` found. */
  readonly settled: Readonly<Record<string, number>>;
}

export interface CourseDefinition<Options> {
  readonly name: string;
  readonly description: string;
  readonly timeUnit: string;
  /** The options that cannot change during a run. */
  readonly fixed?: readonly string[];
  /** What its entities are called, and their columns. With `size` and `count` among those, they have a size distribution. */
  entity(options: Options): {
    readonly name: string;
    readonly fields: readonly string[];
    readonly sizes?: Omit<Sizes, 'population'>;
  };
  readings(options: Options): Outputs;
  /** Numbers that are worked out once, at the start, from things that a resumed run may no longer have. */
  settle?(context: SystemContext<Options>): Record<string, number>;
  build(options: Options, past: Past): Course;
}

interface Saved extends Omit<Past, 'events'> {
  readonly time: number;
  /** Of the options that the journey is for. */
  readonly signature: string;
  readonly journey: Journey;
}

/** Takes its own steps, wherever the run stops. The state at a stop is interpolated within the step that covers it. */
class CourseSystem<Options extends StepLimits> implements Readable {
  readonly independent = true;
  readonly timeUnit: string;
  readonly readings: Outputs;
  readonly sizes?: Sizes;
  private readonly population: Population;
  private readonly fields: readonly string[];
  private readonly requireSteady: () => void;
  private state!: Saved;
  private signature = '';
  private built?: { key: string; course: Course };
  private steps = 0;

  constructor(
    private readonly definition: CourseDefinition<Options>,
    private readonly context: SystemContext<Options>,
  ) {
    const { name, fields, sizes } = definition.entity(context.options);
    [this.timeUnit, this.readings, this.fields] = [definition.timeUnit, definition.readings(context.options), fields];
    this.requireSteady = steady(context, definition.fixed ?? []);
    this.population = context.addPopulation(name, doubles(fields));
    this.sizes = sizes && { ...sizes, population: this.population };
  }

  /** Building it checks the options. */
  configure(): void {
    this.requireSteady();
    const signature = hashOf(JSON.stringify(this.context.options));
    if (signature !== this.signature)
      this.definition.build(this.context.options, { events: [], hasChanged: false, settled: {} });
    this.signature = signature;
  }

  onFirstState(): void {
    const past = { hasChanged: false, settled: this.definition.settle?.(this.context) ?? {} };
    const course = this.courseAfter([], past);
    this.state = {
      ...past,
      time: 0,
      signature: this.signature,
      journey: setOut(course, course.startTime ?? 0, course.start, []),
    };
    this.publish();
  }

  advance(from: number, to: number, deadline: number): number {
    if (this.state.signature !== this.signature && !this.namedEvents().some(({ ends }) => ends))
      this.takeUpOptions(from);
    let { journey } = this.state;
    let end = to;
    while (reachOf(journey) < end && !journey.events.some(({ ends }) => ends)) {
      const course = this.courseAfter(journey.events);
      const reach = reachOf(journey);
      journey =
        journey.cut === null
          ? stepOn(course, journey, this.context.options)
          : setOut(course, reach, momentOf(journey, reach).values, journey.events);
      this.steps++;
      const within = tidy((reach + reachOf(journey)) / 2);
      if (within > Math.max(from, reach) && within < reachOf(journey) && performance.now() >= deadline)
        end = Math.min(end, within);
    }
    this.state = { ...this.state, journey, time: Math.min(end, journey.events.find(({ ends }) => ends)?.time ?? end) };
    this.publish();
    return end;
  }

  namedEvents(): NamedEvent[] {
    return this.past;
  }

  readValues(): Values {
    return this.course.values(this.moment, this.when);
  }

  readTable(name: string, { isLast }: Pick<Sample, 'isLast'>): Rows {
    return this.course.table?.(name, this.moment, isLast) ?? [];
  }

  warnings(): string[] {
    return this.course.warnings?.(this.moment, this.when) ?? [];
  }

  effort(): Effort {
    return { work: this.steps, unit: 'steps', path: `${this.definition.name}: adaptive backward differences` };
  }

  save(): Saved {
    return this.state;
  }

  restore(state: Saved): void {
    this.state = state;
  }

  private readonly when = (name: string): Happening | undefined => this.past.find((event) => event.name === name);

  private get past(): Happening[] {
    const { journey, time } = this.state;
    return journey.events.filter((event) => event.time <= time);
  }

  private get course(): Course {
    return this.courseAfter(this.past);
  }

  private get moment(): Moment {
    return momentOf(this.state.journey, this.state.time);
  }

  private courseAfter(
    events: readonly Happening[],
    { hasChanged, settled }: Omit<Past, 'events'> = this.state,
  ): Course {
    const key = `${this.signature} ${hasChanged} ${events.length}`;
    if (this.built?.key !== key)
      this.built = { key, course: this.definition.build(this.context.options, { events, hasChanged, settled }) };
    return this.built.course;
  }

  /** The step ahead was for other options, so it is dropped. */
  private takeUpOptions(time: number): void {
    const { past, moment } = this;
    const course = this.courseAfter(past, { ...this.state, hasChanged: true });
    if (course.start.length !== moment.values.length)
      throw new InputError('Its cells and its parts cannot change during a run. Keep them out of stages.');
    this.state = {
      ...this.state,
      hasChanged: true,
      signature: this.signature,
      journey: setOut(course, Math.max(time, course.startTime ?? 0), moment.values, past),
    };
  }

  private publish(): void {
    const { population, fields } = this;
    const rows = this.course.entities(this.moment);
    const entities = population.entities();
    for (const [nth, row] of rows.entries()) {
      const entity = entities[nth] ?? population.spawn(nth + 1);
      for (const [column, field] of fields.entries()) population.component[field][entity] = row[column];
    }
  }
}

export function defineCourse<Schema extends z.ZodObject>(
  definition: CourseDefinition<z.output<Schema> & StepLimits> & { readonly options: Schema },
): SystemDefinition<Schema> {
  const { name, description, options } = definition;
  return defineSystem({
    name,
    description,
    options,
    role: 'dynamics',
    create: (context) => new CourseSystem(definition, context as SystemContext<z.output<Schema> & StepLimits>),
  });
}
