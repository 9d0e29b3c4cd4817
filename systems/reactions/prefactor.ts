import { InputError } from '../../engine/errors.js';
import { evaluate } from '../../engine/scenario/expression.js';

/**
 * The value of a prefactor whose counts have been filled in.
 * @param where The neighbourhood, in words.
 */
export function prefactorValue(filled: string, where: () => string): number {
  const value = Number(
    evaluate(filled, (name) => {
      throw new InputError(
        `There is no parameter "${name}". A prefactor may use parameters and count(species): nothing that the move changes.`,
      );
    }),
  );
  if (value >= 0) return value;
  throw new InputError(`It is ${value}${where()}. It must be at least 0 in every neighbourhood.`);
}
