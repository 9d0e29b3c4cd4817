import type { Random } from './random.js';

const PARITY = 0x1bd11bda;

export function drawKey(random: Random): number[] {
  return Array.from({ length: 4 }, () => random.bits());
}

/** Four random words, as the key of `kernel/threefry.ts`: with a fifth that is their parity. */
export function threefryKey(words: readonly number[]): number[] {
  return [...words, words.reduce((parity, word) => parity ^ word, PARITY)];
}
