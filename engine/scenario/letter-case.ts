// Ripen's own words may be written in any letter case. The user's names may not, since A and a can be two species.
import { InputError, under } from '../errors.js';
import { formsOf, isMapping, propertyOf } from './forms.js';

/** The one known word that differs from this only in case; or else itself. */
export function inKnownCase(word: string, known: readonly string[]): string {
  const lower = word.toLowerCase();
  const alike = known.includes(word) ? [] : known.filter((other) => other.toLowerCase() === lower);
  return new Set(alike).size === 1 ? alike[0] : word;
}

/** The mapping with its keys spelt as the known ones are. */
export function withKnownKeys(written: Record<string, unknown>, known: readonly string[]): Record<string, unknown> {
  const entries = new Map<string, unknown>();
  for (const [key, value] of Object.entries(written)) {
    const spelt = inKnownCase(key, known);
    if (entries.has(spelt)) throw new InputError('It is given twice, in different letter case.', [spelt]);
    entries.set(spelt, value);
  }
  return Object.fromEntries(entries);
}

/**
 * A part of a scenario with its keys and choices spelt as these JSON Schemas have them.
 * @param isName Whether a word is a parameter, which stays as it is.
 */
export function respelt(schemas: readonly unknown[], written: unknown, isName: (word: string) => boolean): unknown {
  const forms = formsOf(schemas);
  if (forms.length === 0) return written;
  if (typeof written === 'string') {
    const choices = forms.flatMap((form) => form.enum ?? form.const ?? []).map(String);
    return isName(written) ? written : inKnownCase(written, choices);
  }
  if (Array.isArray(written)) {
    const items = forms.map((form) => form.items);
    return written.map((item, index) => under([index], () => respelt(items, item, isName)));
  }
  if (!isMapping(written)) return written;
  const spelt = withKnownKeys(
    written,
    forms.flatMap((form) => Object.keys(form.properties ?? {})),
  );
  return Object.fromEntries(
    Object.entries(spelt).map(([key, value]) => [
      key,
      under([key], () =>
        respelt(
          forms.map((form) => propertyOf(form, key)),
          value,
          isName,
        ),
      ),
    ]),
  );
}
