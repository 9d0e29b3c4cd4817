import { InputError } from '../engine/errors.js';
import type { SystemContext } from '../engine/schedule/system.js';

/** @param subject What to call it in the message. */
export function requireUnchanged(before: unknown, now: unknown, key: string, subject = 'It'): void {
  if (JSON.stringify(before) === JSON.stringify(now)) return;
  throw new InputError(`${subject} cannot change during a run. Keep its parameters out of stages, and free of t.`, [
    key,
  ]);
}

/** The `configure` of a system whose options, or some of them, must keep the values that they have now. */
export function steady(
  context: SystemContext<object>,
  keys: readonly string[] = Object.keys(context.options),
): () => void {
  const now = (): Record<string, unknown> => ({ ...context.options });
  const first = now();
  return () => {
    for (const key of keys) requireUnchanged(first[key], now()[key], key);
  };
}
