/** Every way to give so many counts a sum of at most `total`. */
export function countsUpTo(total: number, parts: number): number[][] {
  if (parts === 0) return [[]];
  return Array.from({ length: total + 1 }, (_, first) =>
    countsUpTo(total - first, parts - 1).map((rest) => [first, ...rest]),
  ).flat();
}

/** Every way to share `total` among so many parts. */
export function partitions(total: number, parts: number): number[][] {
  return countsUpTo(total, parts - 1).map((rest) => [total - rest.reduce((sum, count) => sum + count, 0), ...rest]);
}
