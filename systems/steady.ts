import { InputError } from '../engine/errors.js';
import type { SystemContext } from '../engine/schedule/system.js';

/** The `configure` of a system whose options, or some of them, must keep the values that they have now. */
export function steady(
  context: SystemContext<object>,
  keys: readonly string[] = Object.keys(context.options),
): () => void {
  const textOf = (key: string): string => JSON.stringify((context.options as Record<string, unknown>)[key]);
  const first = keys.map(textOf);
  return () => {
    const changed = keys.find((key, place) => textOf(key) !== first[place]);
    if (changed)
      throw new InputError('It cannot change during a run. Keep its parameters out of stages, and free of t.', [
        changed,
      ]);
  };
}
