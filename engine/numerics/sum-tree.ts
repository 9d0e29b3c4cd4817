/**
 * Draws a leaf in proportion to its weight, in a time that grows with the logarithm of their number.
 *
 * Each node holds the sum of its two children. A sum is always added up afresh, never adjusted, so the tree depends only
 * on the present weights: it cannot drift, and need not be saved.
 */
export class SumTree {
  /** How far into the weight of its leaf the last draw fell. */
  remainder = 0;
  /** Node 1 is the root, and node n has the children 2n and 2n + 1. */
  private readonly sums: Float64Array;

  constructor(readonly leaves: number) {
    this.sums = new Float64Array(2 * leaves);
  }

  get total(): number {
    return this.sums[1];
  }

  set(leaf: number, weight: number): void {
    this.sums[this.leaves + leaf] = weight;
    for (let node = (this.leaves + leaf) >> 1; node > 0; node >>= 1) this.addUp(node);
  }

  fill(weightOf: (leaf: number) => number): void {
    for (let leaf = 0; leaf < this.leaves; leaf++) this.sums[this.leaves + leaf] = weightOf(leaf);
    for (let node = this.leaves - 1; node > 0; node--) this.addUp(node);
  }

  /** The leaf at this fraction of the total, which must be positive. Rounding never leads to one of weight 0. */
  draw(uniform: number): number {
    const { sums, leaves } = this;
    let left = uniform * sums[1];
    let node = 1;
    while (node < leaves) {
      node *= 2;
      if (left >= sums[node] && sums[node + 1] > 0) left -= sums[node++];
    }
    this.remainder = left;
    return node - leaves;
  }

  private addUp(node: number): void {
    this.sums[node] = this.sums[2 * node] + this.sums[2 * node + 1];
  }
}
