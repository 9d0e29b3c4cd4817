import { InputError, messageOf } from '../../../engine/errors.js';
import { prefactorValue } from '../../reactions/prefactor.js';
import type { SpeciesList } from '../../species.js';

const COUNT = /\bcount\s*\(\s*([^\s()]*)\s*\)/g;

/** By the first count: the value, or the same again for the next count. */
type Known = (number | Known)[];

/** A rule's prefactor, as a function of how many particles are around. Each value is worked out when it is first needed. */
export class Prefactor {
  /** The species that each of its counts covers. */
  readonly masks: number[];
  /** With nothing around. */
  readonly alone: number;
  private readonly text: string;
  private readonly names: string[];
  private readonly known: Known = [];

  constructor(
    written: number | string,
    species: SpeciesList,
    private readonly rule: string,
  ) {
    this.text = String(written);
    this.names = [...new Set([...this.text.matchAll(COUNT)].map(([, name]) => name))];
    this.masks = this.names.map((name) => species.maskOf(name || undefined));
    this.alone = this.evaluate(this.names.map(() => 0));
  }

  /** Its nth count is `readings[first + places[nth]]`. */
  valueAt(readings: Float32Array, first: number, places: readonly number[]): number {
    let found: number | Known = places.length > 0 ? this.known : this.alone;
    for (let nth = 0; typeof found !== 'number'; nth++) {
      const count = readings[first + places[nth]] | 0;
      found[count] ??=
        nth + 1 < places.length ? [] : this.evaluateInRun(places.map((place) => readings[first + place]));
      found = found[count];
    }
    return found;
  }

  private evaluateInRun(counts: readonly number[]): number {
    try {
      return this.evaluate(counts);
    } catch (error) {
      throw new InputError(`The prefactor of the rule "${this.rule}": ${messageOf(error)}`, ['systems']);
    }
  }

  private evaluate(counts: readonly number[]): number {
    const { names } = this;
    const filled = this.text.replace(COUNT, (_, name: string) => `(${counts[names.indexOf(name)]})`);
    const neighbours = names.map((name, nth) => `${counts[nth]} ${name || 'particles'}`);
    return prefactorValue(filled, () => (names.length > 0 ? ` beside ${neighbours.join(' and ')}` : ''));
  }
}
