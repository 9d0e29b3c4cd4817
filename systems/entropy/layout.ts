// Kernels compile this file as AssemblyScript too.

/** What is added up for each direction of each pathway. */
export enum Sum {
  Events,
  Heat,
  Work,
  Entropy,
  Count,
}

/** Entropy given to the bath by one event, in k_B: ln(forward rate / reverse rate) on its own pathway. */
export function entropyOf(energyChange: number, drive: number, beta: number): number {
  return beta * (drive - energyChange);
}
