/** What became of the droplets of one frame in the next. Both are numbered by their places in their frames. */
export interface Succession {
  /** For each new droplet, the old one that gave it most members; −1 if it is born. */
  readonly parents: number[];
  /** For each old droplet, the new one that took most of its members; −1 if it dies. */
  readonly children: number[];
}

/**
 * Matches droplets by the members that they share. A droplet lives on where parent and child choose each other.
 * Otherwise a new one has split from its parent, and an old one has merged into its child. Ties go to the earlier.
 * @param owners For each member, 1 more than the old droplet that it was in, or 0.
 */
export function succeed(oldCount: number, owners: Int32Array, droplets: readonly Int32Array[]): Succession {
  const children = Array<number>(oldCount).fill(-1);
  const passedOn = new Int32Array(oldCount);
  const parents = droplets.map((members, droplet) => {
    const shares = new Map<number, number>();
    for (const member of members) {
      const old = owners[member] - 1;
      if (old >= 0) shares.set(old, (shares.get(old) ?? 0) + 1);
    }
    for (const [old, share] of shares) {
      if (share > passedOn[old]) [children[old], passedOn[old]] = [droplet, share];
    }
    return [...shares].sort(([a, first], [b, second]) => second - first || a - b)[0]?.[0] ?? -1;
  });
  return { parents, children };
}
