/** Joins words into one name: `far` and `bonding` give `farBonding`. */
export function camelCase(first: string, ...rest: string[]): string {
  return first + rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}
