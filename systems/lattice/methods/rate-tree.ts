import { SumTree } from '../../../engine/numerics/sum-tree.js';

/** Moves in one leaf. Longer leaves take less memory, and longer to add up. */
const LEAF_MOVES = 64;

/** Draws a move in proportion to its rate. That is held in one byte, its grade, which indexes a table. */
export class RateTree {
  private readonly grades: Uint8Array;
  private readonly tree: SumTree;
  private readonly stale: number[] = [];

  constructor(
    moves: number,
    private readonly rateOfGrade: Float64Array,
  ) {
    this.tree = new SumTree(Math.ceil(moves / LEAF_MOVES));
    this.grades = new Uint8Array(this.tree.leaves * LEAF_MOVES);
  }

  get total(): number {
    return this.freshTree().total;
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
    this.tree.fill((leaf) => this.sumOf(leaf));
  }

  /** The move at this fraction of the total, which must be positive. Rounding never leads to one of rate 0. */
  draw(uniform: number): number {
    const first = this.freshTree().draw(uniform) * LEAF_MOVES;
    let chosen = -1;
    for (let move = first, left = this.tree.remainder; move < first + LEAF_MOVES && left >= 0; move++) {
      const rate = this.rateOf(move);
      if (rate > 0) chosen = move;
      left -= rate;
    }
    return chosen;
  }

  private freshTree(): SumTree {
    while (this.stale.length > 0) {
      const leaf = this.stale.pop() as number;
      this.tree.set(leaf, this.sumOf(leaf));
    }
    return this.tree;
  }

  private sumOf(leaf: number): number {
    const { grades, rateOfGrade } = this;
    let sum = 0;
    for (let move = leaf * LEAF_MOVES, end = move + LEAF_MOVES; move < end; move++) sum += rateOfGrade[grades[move]];
    return sum;
  }
}
