import { expect, test } from 'vitest';
import { Clock } from '../../../engine/schedule/clock.js';
import { Trigger } from '../../../engine/schedule/trigger.js';

function timesOf(options, step, start, count) {
  const trigger = new Trigger(options, new Clock(step));
  const times = trigger.firesAt(start) ? [start] : [];
  for (let time = trigger.after(start); times.length < count && time < Infinity; time = trigger.after(time))
    times.push(time);
  expect(times.every((time) => trigger.firesAt(time))).toBe(true);
  return times;
}

test.each([
  [{ every: 3 }, 1, 0, [0, 3, 6, 9]],
  [{ every: 3, from: 10, to: 17 }, 1, 0, [10, 13, 16]],
  [{ at: [7, 2, 30], to: 10 }, 1, 0, [2, 7]],
  [{ perDecade: 3 }, 1, 0, [0, 1, 2, 5]],
  [{ perDecade: 10 }, 1, 7, [8, 10, 13, 16]],
  [{ perDecade: 1, from: 50 }, 1, 0, [50, 100, 1000, 10_000]],
  [{ every: 0.1 }, undefined, 0, [0, 0.1, 0.2, 0.3]],
  [{ perDecade: 1, from: 1e-3 }, undefined, 0, [1e-3, 0.01, 0.1, 1]],
  [{ every: 6e-4 }, 2e-4, 1000, [1000.0002, 1000.0008, 1000.0014, 1000.002]],
  [{ every: 2 }, 1, 2 ** 32 - 3, [2 ** 32 - 2, 2 ** 32, 2 ** 32 + 2, 2 ** 32 + 4]],
])('%j with step %s from %d', (options, step, start, times) => {
  expect(timesOf(options, step, start, 4)).toEqual(times);
});

test.each([1, 0.25, undefined])('with step %s it fires at no other time', (step) => {
  const trigger = new Trigger({ every: 5, from: 2 }, new Clock(step));
  expect([...Array(15).keys()].filter((time) => trigger.firesAt(time))).toEqual([2, 7, 12]);
});
