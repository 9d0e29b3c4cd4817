/** Moves in one leaf. Longer leaves take less memory, and longer to add up. */
const LEAF_MOVES = 64;

/**
 * Draws a move in proportion to its rate, in a time that grows with the logarithm of the number of moves.
 *
 * A move's rate is one byte, its grade, which indexes a table. Leaves hold sums of rates, and each node the sum of its
 * two children. A sum is always added up afresh, never adjusted, so the tree depends only on the present grades:
 * it cannot drift, and need not be saved.
 */
export class RateTree {
  private readonly grades: Uint8Array;
  private readonly leaves: number;
  /** Node 1 is the root, and node n has the children 2n and 2n + 1. */
  private readonly sums: Float64Array;
  private readonly stale: number[] = [];

  constructor(
    moves: number,
    private readonly rateOfGrade: Float64Array,
  ) {
    this.leaves = Math.ceil(moves / LEAF_MOVES);
    this.grades = new Uint8Array(this.leaves * LEAF_MOVES);
    this.sums = new Float64Array(2 * this.leaves);
  }

  get total(): number {
    while (this.stale.length > 0) {
      const leaf = this.stale.pop() as number;
      this.addUpLeaf(leaf);
      for (let node = (this.leaves + leaf) >> 1; node > 0; node >>= 1) this.addUpNode(node);
    }
    return this.sums[1];
  }

  rateOf(move: number): number {
    return this.rateOfGrade[this.grades[move]];
  }

  set(move: number, grade: number): void {
    if (this.grades[move] === grade) return;
    this.grades[move] = grade;
    const leaf = Math.floor(move / LEAF_MOVES);
    if (!this.stale.includes(leaf)) this.stale.push(leaf);
  }

  /** Sets every grade. */
  fill(moves: number, gradeOf: (move: number) => number): void {
    for (let move = 0; move < moves; move++) this.grades[move] = gradeOf(move);
    for (let leaf = 0; leaf < this.leaves; leaf++) this.addUpLeaf(leaf);
    for (let node = this.leaves - 1; node > 0; node--) this.addUpNode(node);
  }

  /** The move at this fraction of the total, which must be positive. Rounding never leads to one of rate 0. */
  draw(uniform: number): number {
    const { sums, leaves } = this;
    let left = uniform * this.total;
    let node = 1;
    while (node < leaves) {
      node *= 2;
      if (left >= sums[node] && sums[node + 1] > 0) left -= sums[node++];
    }
    let chosen = -1;
    for (let move = (node - leaves) * LEAF_MOVES, end = move + LEAF_MOVES; move < end && left >= 0; move++) {
      const rate = this.rateOf(move);
      if (rate > 0) chosen = move;
      left -= rate;
    }
    return chosen;
  }

  private addUpLeaf(leaf: number): void {
    const { grades, rateOfGrade } = this;
    let sum = 0;
    for (let move = leaf * LEAF_MOVES, end = move + LEAF_MOVES; move < end; move++) sum += rateOfGrade[grades[move]];
    this.sums[this.leaves + leaf] = sum;
  }

  private addUpNode(node: number): void {
    this.sums[node] = this.sums[2 * node] + this.sums[2 * node + 1];
  }
}
