import { InputError } from '../errors.js';
import { makeEntry } from '../scenario/entries.js';
import { Clock } from './clock.js';
import { Scheduled, type Surroundings } from './scheduled.js';
import type { Settings } from './settings.js';
import type { Effort, NamedEvent } from './system.js';

/**
 * The systems that change the world. Each step runs them in their listed order. Where that order cannot matter, one
 * solver is advanced over many steps in a single batch.
 */
export class Dynamics {
  readonly systems: Scheduled[] = [];
  readonly clock: Clock;
  private readonly solver?: Scheduled;

  /** The model's solver, if any rule needs it, is placed before the first rule. */
  constructor(created: readonly Scheduled[], surroundings: Surroundings) {
    const [taking, second] = created.filter(({ definition }) => definition.takesOver);
    if (second)
      throw new InputError(`"${taking.definition.name}" runs the dynamics already. Remove one.`, second.entry.key);
    const listed = taking ? [taking] : created;
    this.systems.push(...listed.filter(({ system }) => !system.independent));
    const firstRule = this.systems.findIndex(({ system }) => system.rule);
    if (firstRule >= 0) {
      const definition = surroundings.scenario.model?.solver;
      if (!definition)
        throw new InputError('It is a rule, and this space has no solver.', this.systems[firstRule].entry.key);
      this.solver = new Scheduled(makeEntry(definition, {}, [], definition.name), {}, surroundings);
      this.systems.splice(firstRule, 0, this.solver);
    }
    const solvers = this.systems.filter(({ system }) => system.advance);
    const independents = listed.filter(({ system }) => system.independent);
    this.systems.push(...independents);
    this.clock = commonClock(solvers.length > 0 ? solvers : independents.slice(0, 1), surroundings.model?.step);
  }

  configure(settings: Settings): void {
    const rules: unknown[] = [];
    for (const scheduled of this.systems) {
      scheduled.apply(settings, this.clock);
      const { system, on } = scheduled;
      if (on && scheduled !== this.solver) scheduled.call(() => system.configure?.());
      if (on && system.rule) rules.push(scheduled.call(() => system.rule?.()));
    }
    if (!this.solver) return;
    this.solver.rules = rules;
    this.solver.system.configure?.();
  }

  /** Shows the systems the first state, and runs the actions that name the time at which the run starts. */
  begin(time: number): void {
    for (const scheduled of this.systems) {
      if (scheduled.system.onFirstState) scheduled.call(() => scheduled.system.onFirstState?.(), true);
      if (scheduled.trigger?.names(time)) scheduled.call(() => scheduled.system.act?.(time), true);
    }
  }

  /** Whether every system that works ahead is ready by the deadline. */
  prepare(deadline: number): boolean {
    return this.systems.every((scheduled) => {
      const { on, system } = scheduled;
      return !on || !system.prepare || scheduled.call(() => system.prepare?.(deadline));
    });
  }

  /** Runs one batch from one time towards another, and returns the time reached. */
  advance(from: number, limit: number, deadline: number): number {
    let to = this.endOfBatch(from, limit);
    // Only the first solver may stop early. The others must come as far as it has.
    let allowed = deadline;
    for (const scheduled of this.systems) {
      const { system, trigger, on } = scheduled;
      if (on && system.advance) {
        const reached = this.clock.nearest(scheduled.call(() => system.advance?.(from, to, allowed), true) as number);
        if (!(reached > from && reached <= to)) {
          throw new Error(
            `"${scheduled.definition.name}" was to advance from ${from} to ${to}, but returned ${reached}.`,
          );
        }
        [to, allowed] = [reached, Number.POSITIVE_INFINITY];
      }
      if (trigger?.firesAt(to)) scheduled.call(() => system.act?.(to), true);
    }
    return Math.min(to, this.ending?.time ?? to);
  }

  /** In the order of their times, each under its system's prefix. */
  events(): NamedEvent[] {
    const all = this.systems.flatMap(({ system, entry }) =>
      (system.namedEvents?.() ?? []).map((event) => ({ ...event, name: entry.prefix.replace('.', ': ') + event.name })),
    );
    return all.sort((a, b) => a.time - b.time);
  }

  /** The event that stopped the last solver, once all have stopped. */
  get ending(): NamedEvent | undefined {
    const goesOn = this.systems.some(
      ({ system }) => system.advance && !system.namedEvents?.().some(({ ends }) => ends),
    );
    return goesOn ? undefined : this.events().findLast(({ ends }) => ends);
  }

  /** The time from which no system can change the world under the present settings, if all know one. */
  idleSince(now: number): number | undefined {
    const on = this.systems.filter((scheduled) => scheduled.on && !scheduled.system.rule);
    const acting = on.some(
      ({ trigger }) => trigger && (trigger.firesAt(now) || trigger.after(now) < Number.POSITIVE_INFINITY),
    );
    const since = on.filter(({ system }) => system.advance).map(({ system }) => system.idleSince?.() ?? Number.NaN);
    return acting || since.length === 0 || since.some(Number.isNaN) ? undefined : Math.max(...since);
  }

  effort(): Effort | undefined {
    return this.systems.find(({ on, system }) => on && system.effort)?.system.effort?.();
  }

  private endOfBatch(from: number, limit: number): number {
    const { clock } = this;
    const oneStep = clock.shift(from, 1);
    const solvers = this.systems.filter(({ on, system }) => on && system.advance && !system.independent);
    if (solvers.length > 1) return oneStep;
    let end = limit;
    for (const [place, { trigger }] of this.systems.entries()) {
      const due = trigger?.after(from) ?? Number.POSITIVE_INFINITY;
      // An action listed before the solver comes before the solver's part of the step in which it is due.
      const leads = clock.step && place < this.systems.indexOf(solvers[0]);
      end = Math.min(end, leads && due > oneStep ? clock.shift(due, -1) : due);
    }
    return end;
  }
}

/** The solvers' step, on which they must agree; without a solver, the model's, or whole numbers. */
function commonClock(solvers: readonly Scheduled[], modelStep = 1): Clock {
  if (solvers.length === 0) return new Clock(modelStep);
  const [{ system, definition }, ...others] = solvers;
  const clash = others.find((other) => !system.step || other.system.step !== system.step);
  if (!clash) return new Clock(system.step);
  const names = `"${definition.name}" and "${clash.definition.name}"`;
  throw new InputError(`${names} can run together only if they have the same fixed step.`, ['systems']);
}
