import { InputError } from '../../../engine/errors.js';
import { exp } from '../../../engine/numerics/elementary.js';
import type { Random } from '../../../engine/random/random.js';
import type { LatticeModel } from '../model.js';
import { flipTarget, type Rule } from '../rules.js';
import { exchange, MoveCosts } from './move-costs.js';
import { RateTree } from './rate-tree.js';

/**
 * A move's grade g ≥ 1 bounds its acceptance from above by e^(−(g − 1)/4), so grading needs no exponential. The drawn
 * move makes up the difference with one exact test, which it passes at least 78 % of the time. Grade 0 is no move.
 */
const GRADES_PER_KT = 4;
const BOUND_OF_GRADE = Float64Array.from({ length: 256 }, (_, grade) => (grade ? exp((1 - grade) / GRADES_PER_KT) : 0));
const MOST_MOVES = 2 ** 30;
const IMPOSSIBLE = Number.POSITIVE_INFINITY;

/** All the moves of one rule, numbered site × perSite + choice, with a bound on the rate of each. */
export class RuleMoves {
  private readonly perSite: number;
  private readonly tree: RateTree;
  private readonly costs: MoveCosts;
  private readonly around: Int32Array;

  /** `rule` may later be replaced by one of the same kind and as many species. */
  constructor(
    private readonly model: LatticeModel,
    public rule: Rule,
  ) {
    const { sites, directions, steps } = model.geometry;
    this.perSite = rule.kind === 'swap' ? directions.length : rule.kind === 'flip' ? rule.species.length - 1 : 1;
    if (sites * this.perSite > MOST_MOVES) {
      throw new InputError(
        `The rejection-free method can list ${MOST_MOVES} moves of a rule. Use a smaller size, or another method.`,
      );
    }
    this.tree = new RateTree(sites * this.perSite, BOUND_OF_GRADE);
    this.costs = new MoveCosts(model);
    this.around = new Int32Array(steps.length);
  }

  /** A bound on the rule's events per sweep. */
  get totalRate(): number {
    return (this.rule.rate / this.perSite) * this.tree.total;
  }

  gradeAll(): void {
    const { perSite } = this;
    this.tree.fill(this.model.geometry.sites * perSite, (move) =>
      gradeOf(this.cost(Math.floor(move / perSite), move % perSite)),
    );
  }

  /** Draws a move and, if it passes its test, makes it. Adds the sites that changed to the list. */
  fire(random: Random, changed: number[]): void {
    const { rule, perSite } = this;
    const { species } = this.model.site;
    const move = this.tree.draw(random.uniform());
    const site = Math.floor(move / perSite);
    const choice = move % perSite;
    const cost = this.cost(site, choice);
    if (cost > 0 && random.uniform() * this.tree.rateOf(move) >= exp(-cost)) return;
    changed.push(site);
    if (rule.kind === 'swap') {
      const partner = this.costs.partner(site, choice);
      exchange(species, site, partner);
      changed.push(partner);
    } else {
      species[site] = rule.kind === 'flip' ? flipTarget(rule, species[site], choice) : random.weighted(rule.shares);
    }
  }

  /** Grades again every move of these sites, once each. That includes the swaps that reach them from behind. */
  regrade(sites: readonly number[]): void {
    const { perSite, tree, costs } = this;
    const { species } = this.model.site;
    for (const site of sites) {
      if (this.rule.kind !== 'swap') {
        for (let choice = 0; choice < perSite; choice++)
          tree.set(site * perSite + choice, gradeOf(this.cost(site, choice)));
        continue;
      }
      const around = this.model.geometry.neighbours(site, this.around);
      for (let step = 0; step < around.length; step++) {
        const other = around[step];
        const behind = step >= perSite;
        if (other < 0 || (behind && sites.includes(other))) continue;
        const move = behind ? other * perSite + step - perSite : site * perSite + step;
        const cost = species[other] === species[site] ? IMPOSSIBLE : costs.swap(site, other);
        tree.set(move, gradeOf(cost));
      }
    }
  }

  /** βΔH, or what stands for it. */
  private cost(site: number, choice: number): number {
    const { rule, costs } = this;
    const present = this.model.site.species[site];
    if (rule.kind === 'evaporation') return present === rule.species ? 0 : IMPOSSIBLE;
    const target = rule.kind === 'swap' ? costs.partner(site, choice) : flipTarget(rule, present, choice);
    if (target < 0) return IMPOSSIBLE;
    return rule.kind === 'swap' ? costs.swap(site, target) : costs.flip(site, target);
  }
}

function gradeOf(cost: number): number {
  return cost === IMPOSSIBLE ? 0 : 1 + Math.min(254, Math.floor(Math.max(0, cost) * GRADES_PER_KT));
}
