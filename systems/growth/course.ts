// A model that is a set of stiff equations with events, and its journey through time.
import { InputError } from '../../engine/errors.js';
import { bisect, lastUpTo } from '../../engine/numerics/roots.js';
import {
  type History,
  type ImplicitEquations,
  type Moment,
  momentAt,
  StepFailure,
  StiffStepper,
  startHistory,
} from '../../engine/numerics/stiff.js';
import { tidy } from '../../engine/schedule/clock.js';
import type { NamedEvent } from '../../engine/schedule/system.js';
import type { Rows, Values } from '../readings.js';
import type { Conditions } from './conditions.js';

/** Late in a run, a step may be this share of the time, whatever the longest step is said to be. */
const LATE_STEP = 0.01;
/** After a jump in the conditions, the first step is at least this share of the time, so that it gets across. */
const ACROSS_A_JUMP = 1e-12;
/** A solver that fails again within so few steps of starting afresh has met no mere jump. */
const FRESH_STEPS = 12;
/** So many steps in a row, each less than this share of the time, are a stall. */
const MOST_CRAWLING = 3000;
const CRAWL = 1e-8;

export interface Alarm {
  readonly name: string;
  /** After a `change`, the course is built anew. The default is only to note it. */
  readonly effect?: 'change' | 'end';
  /** It goes off once, when this is first 0 or less. */
  level(moment: Moment): number;
  /** A number to keep from that moment. */
  keep?(moment: Moment): number;
}

export interface Happening extends NamedEvent {
  readonly kept: number;
}

/** Finds an event by its name, if it has happened. */
type When = (name: string) => Happening | undefined;

export interface Course {
  readonly equations: ImplicitEquations;
  readonly conditions: Conditions;
  readonly start: ArrayLike<number>;
  /** Until then, nothing moves. */
  readonly startTime?: number;
  /** Short beside the fastest change at the start. */
  readonly firstStep: number;
  readonly alarms?: readonly Alarm[];
  values(moment: Moment, when: When): Values;
  table?(name: string, moment: Moment, isLast: boolean): Rows;
  /** A row for each of its entities. */
  entities(moment: Moment): readonly (readonly number[])[];
  warnings?(moment: Moment, when: When): string[];
}

export interface Journey {
  readonly history: History;
  /** Some may lie ahead, within the last step. */
  readonly events: readonly Happening[];
  /** Where an event cuts the last step short, since the origin. */
  readonly cut: number | null;
  readonly crawling: number;
}

export interface StepLimits {
  readonly tolerance: number;
  readonly longestStep?: number;
}

/** Sets out from a state, and notes the alarms that have gone off already. */
export function setOut(course: Course, time: number, values: ArrayLike<number>, events: readonly Happening[]): Journey {
  const history = startHistory(
    course.equations,
    time,
    Float64Array.from(values),
    Math.max(course.firstStep, ACROSS_A_JUMP * time),
  );
  return withEvents(course, { history, events, cut: null, crawling: 0 }, 0);
}

/** The time up to which it is known. */
export function reachOf({ history, cut }: Journey): number {
  return history.origin + (cut ?? history.points[0].elapsed);
}

export function momentOf({ history, cut }: Journey, time: number): Moment {
  return momentAt(history, Math.min(Math.max(0, time - history.origin), cut ?? history.points[0].elapsed));
}

export function stepOn(course: Course, journey: Journey, { tolerance, longestStep }: StepLimits): Journey {
  const { history } = journey;
  const [{ elapsed, values }] = history.points;
  const time = history.origin + elapsed;
  const { knots, hasFormula } = course.conditions;
  const knot =
    knots
      .slice(lastUpTo(knots, time))
      .find((own) => own - history.origin > elapsed * (1 + 1e-12) && own > time * (1 + 1e-12)) ??
    Number.POSITIVE_INFINITY;
  const longest = hasFormula && longestStep ? Math.max(longestStep, LATE_STEP * time) : Number.POSITIVE_INFINITY;
  const refuse = (): InputError =>
    new InputError(
      `The solver cannot go on from t = ${Number(time.toPrecision(6))}: no step is short enough. Check that the data are physical there, or use more cells or a looser "tolerance".`,
    );
  try {
    const next = new StiffStepper(course.equations, tolerance).step(
      history,
      Math.min(knot - history.origin, elapsed + longest),
    );
    const crawling = next.points[0].elapsed - elapsed < CRAWL * time ? journey.crawling + 1 : 0;
    if (crawling > MOST_CRAWLING) throw refuse();
    return withEvents(course, { ...journey, history: next, crawling }, elapsed);
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    // A formula may jump. Short steps come up to the jump, and a fresh start takes it.
    if (history.steps > FRESH_STEPS && !error.reason && course.conditions.varies)
      return { ...setOut(course, time, values, journey.events), crawling: journey.crawling };
    throw error.reason ?? refuse();
  }
}

/** Adds the alarms that go off between a moment and the end of the last step, up to the first that changes anything. */
function withEvents({ alarms = [] }: Course, journey: Journey, from: number): Journey {
  const { history } = journey;
  const to = history.points[0].elapsed;
  const last = momentAt(history, to);
  const found = alarms
    .filter((alarm) => !journey.events.some(({ name }) => name === alarm.name) && alarm.level(last) <= 0)
    .map((alarm) => ({
      alarm,
      elapsed: bisect((elapsed) => (alarm.level(momentAt(history, elapsed)) <= 0 ? 1 : -1), from, to) ?? from,
    }))
    .sort((a, b) => a.elapsed - b.elapsed);
  const cut = found.find(({ alarm }) => alarm.effect)?.elapsed ?? null;
  const events = found
    .filter(({ elapsed }) => elapsed <= (cut ?? to))
    .map(({ alarm, elapsed }) => ({
      name: alarm.name,
      time: tidy(history.origin + elapsed),
      ends: alarm.effect === 'end',
      kept: alarm.keep?.(momentAt(history, elapsed)) ?? 0,
    }));
  return { ...journey, cut, events: [...journey.events, ...events] };
}

/** For a course with no events that is wanted only at one time. */
export function follow(course: Course, time: number, limits: StepLimits): Moment {
  let journey = setOut(course, 0, course.start, []);
  while (reachOf(journey) < time) journey = stepOn(course, journey, limits);
  return momentOf(journey, time);
}
