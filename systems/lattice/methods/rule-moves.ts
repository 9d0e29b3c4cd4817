import { InputError } from '../../../engine/errors.js';
import { exp } from '../../../engine/numerics/elementary.js';
import type { Random } from '../../../engine/random/random.js';
import type { LatticeModel } from '../model.js';
import { ALONE } from './move-costs.js';
import { type MoveSet, Partners } from './move-set.js';
import { RateTree } from './rate-tree.js';

/**
 * A move's grade g ≥ 1 bounds its acceptance from above by e^(−(g − 1)/4), so grading needs no exponential. The drawn
 * move makes up the difference with one exact test, which it passes at least 78 % of the time. Grade 0 is no move.
 */
const GRADES_PER_KT = 4;
const BOUND_OF_GRADE = Float64Array.from({ length: 256 }, (_, grade) => (grade ? exp((1 - grade) / GRADES_PER_KT) : 0));
/** Beyond this cost, e^(−cost) is 0 in doubles. */
const LARGEST_COST = 745;
const MOST_MOVES = 2 ** 30;

/** All the moves of one rule, numbered site × choices + choice, with a bound on the rate of each. */
export class RuleMoves {
  private readonly choices: number;
  private readonly tree: RateTree;
  private readonly partners: Partners;
  private readonly around: Int32Array;

  /** `moves` may later be replaced by a set with as many choices. */
  constructor(
    private readonly model: LatticeModel,
    public moves: MoveSet,
  ) {
    const { sites, steps } = model.geometry;
    this.choices = moves.choices;
    if (sites * this.choices > MOST_MOVES) {
      const limit = `The rejection-free method can list ${MOST_MOVES} moves of a rule`;
      throw new InputError(`${limit}. Use a smaller size, or another method.`, ['space', 'size']);
    }
    this.tree = new RateTree(sites * this.choices, BOUND_OF_GRADE);
    this.partners = new Partners(model);
    this.around = new Int32Array(steps.length);
  }

  /** A bound on the rule's events per sweep. */
  get totalRate(): number {
    return (this.moves.rate / this.choices) * this.tree.total;
  }

  gradeAll(): void {
    const { choices, partners, moves } = this;
    this.tree.fill(this.model.geometry.sites * choices, (move) =>
      gradeOf(partners.cost(moves, Math.floor(move / choices), move % choices)),
    );
  }

  /** Draws a move and, if it passes its test, makes it. Returns the sites that changed. */
  fire(random: Random): number[] {
    const { moves, choices } = this;
    const move = this.tree.draw(random.uniform());
    const site = Math.floor(move / choices);
    const choice = move % choices;
    const partner = this.partners.of(moves, site, choice) as number;
    const cost = moves.cost(site, partner, choice);
    if (cost > 0 && random.uniform() * this.tree.rateOf(move) >= exp(-cost)) return [];
    moves.make(site, partner, choice, random);
    return partner === ALONE ? [site] : [site, partner];
  }

  /** Grades again every move of these sites, once each. That includes those on the bonds that reach them from behind. */
  regrade(sites: readonly number[]): void {
    const { geometry } = this.model;
    const forward = geometry.directions.length;
    for (const site of sites) {
      if (!this.moves.onBonds) {
        this.grade(site, ALONE, 0, 1);
        continue;
      }
      const around = geometry.neighbours(site, this.around);
      for (let direction = 0; direction < forward; direction++) {
        const behind = around[forward + direction];
        if (around[direction] >= 0) this.grade(site, around[direction], direction, forward);
        if (behind >= 0 && !sites.includes(behind)) this.grade(behind, site, direction, forward);
      }
    }
  }

  private grade(site: number, partner: number, firstChoice: number, stride: number): void {
    for (let choice = firstChoice; choice < this.choices; choice += stride) {
      this.tree.set(site * this.choices + choice, gradeOf(this.moves.cost(site, partner, choice)));
    }
  }
}

function gradeOf(cost: number): number {
  return cost > LARGEST_COST ? 0 : 1 + Math.min(254, Math.floor(Math.max(0, cost) * GRADES_PER_KT));
}
