// What the trials run: the scenario without the sampler, and with only the observers that the observable needs.
import { InputError, suggest } from '../../../engine/errors.js';
import type { Document } from '../../../engine/scenario/document.js';
import { nameAndOptions } from '../../../engine/scenario/entries.js';
import type { Scheduled } from '../../../engine/schedule/scheduled.js';
import type { Quantity, SystemContext } from '../../../engine/schedule/system.js';

export const USUAL_OBSERVABLE = 'largestDroplet';

/** An item that is switched off keeps its place, so that messages name the right line. */
function switchedOff(item: unknown): object {
  return { [nameAndOptions(item)[0]]: { when: false } };
}

/** The trials say when an observer measures. Following droplets would cost more than the dynamics, so only the largest is found. */
function untimed({ definition, entry }: Scheduled, observable: string): object {
  const { as } = entry.writtenScheduling;
  if (definition.name !== 'droplets' || observable !== entry.prefix + USUAL_OBSERVABLE)
    return { [definition.name]: { ...entry.writtenOptions, ...(as ? { as } : {}) } };
  const kept = Object.entries({ ...entry.writtenOptions, as }).filter(
    ([key, value]) => ['species', 'linkDistance', 'as'].includes(key) && value !== undefined,
  );
  return { 'largest-droplet': Object.fromEntries(kept) };
}

function valuesOf({ system, entry }: Scheduled): [string, Quantity][] {
  return Object.entries(system.outputs?.values ?? {}).map(([name, quantity]) => [entry.prefix + name, quantity]);
}

function observersFor(observable: string, { scenario, others }: SystemContext<object>): unknown[] {
  const observers = others.filter(({ definition }) => definition.role === 'observer');
  const namesOf = (observer: Scheduled): string[] =>
    valuesOf(observer).flatMap(([name, { cumulative }]) => (cumulative ? [] : [name]));
  const neededFor = (name: string): Scheduled[] =>
    observers
      .filter((observer) => namesOf(observer).includes(name))
      .flatMap((observer) => [observer, ...(observer.system.inputs ?? []).flatMap(neededFor)]);
  const needed = neededFor(observable);
  if (needed.length === 0 && observable === USUAL_OBSERVABLE) return ['largest-droplet'];
  if (needed.length === 0) {
    const advice = suggest(observable, observers.flatMap(namesOf));
    throw new InputError(`No observer of the scenario measures "${observable}" on a single state. ${advice}`, [
      'observable',
    ]);
  }
  return scenario.document.observe.map((item, place) => {
    const observer = needed.find(({ entry }) => entry.key[1] === place);
    return observer ? untimed(observer, observable) : switchedOff(item);
  });
}

export function trialDocument(observable: string, context: SystemContext<object>): Document {
  const { scenario } = context;
  const takesOver = (place: number): boolean =>
    scenario.entries.some(({ definition, key }) => definition.takesOver && key[1] === place);
  const { sample, ...document } = scenario.resolved();
  return {
    ...document,
    initial: [],
    systems: document.systems.map((item, place) => (takesOver(place) ? switchedOff(item) : item)),
    observe: observersFor(observable, context),
    trajectory: false,
    until: 0,
  };
}
