import { exp } from '../../../engine/numerics/elementary.js';
import type { Random } from '../../../engine/random/random.js';
import type { Effort } from '../../../engine/schedule/system.js';
import type { LatticeModel } from '../model.js';
import { flipTarget, type Rule, shareOfSweep } from '../rules.js';
import type { Method } from './method.js';
import { exchange, MoveCosts } from './move-costs.js';

/** The plain reference: one attempt at a time, at a random site, by a rule drawn in proportion to its rate. */
export class Sequential implements Method {
  private readonly costs: MoveCosts;
  private rules: readonly Rule[] = [];
  private attempts = 0;

  constructor(
    private readonly model: LatticeModel,
    private readonly random: Random,
  ) {
    this.costs = new MoveCosts(model);
  }

  configure(rules: readonly Rule[]): void {
    this.rules = rules;
  }

  advance(from: number, to: number, deadline: number): number {
    const { rules, random } = this;
    const { sites } = this.model.geometry;
    const rates = rules.map(({ rate }) => rate);
    const attemptsPerSweep = sites * rates.reduce((sum, rate) => sum + rate, 0);
    if (attemptsPerSweep === 0) return to;
    let sweep = from;
    do {
      const attempts = shareOfSweep(attemptsPerSweep, sweep++);
      for (let attempt = 0; attempt < attempts; attempt++) {
        this.attempt(rules[rules.length > 1 ? random.weighted(rates) : 0], random.below(sites));
      }
      this.attempts += attempts;
    } while (sweep < to && performance.now() < deadline);
    return sweep;
  }

  effort(): Effort {
    return { work: this.attempts, unit: 'attempts', path: 'sequential: plain code on one thread, as the method asks' };
  }

  private attempt(rule: Rule, site: number): void {
    const { costs, random } = this;
    const { species } = this.model.site;
    if (rule.kind === 'swap') {
      const partner = costs.partner(site, random.below(this.model.geometry.directions.length));
      if (partner >= 0 && this.accepts(costs.swap(site, partner))) exchange(species, site, partner);
    } else if (rule.kind === 'flip') {
      const target = flipTarget(rule, species[site], random.below(rule.species.length - 1));
      if (target >= 0 && this.accepts(costs.flip(site, target))) species[site] = target;
    } else if (species[site] === rule.species) {
      species[site] = random.weighted(rule.shares);
    }
  }

  /** Metropolis's rule. */
  private accepts(cost: number): boolean {
    return cost <= 0 || this.random.uniform() < exp(-cost);
  }
}
