import { exp } from '../../engine/numerics/elementary.js';
import type { Random } from '../../engine/random/random.js';
import { byAxis } from '../../engine/space/geometry.js';
import type { NeighbourSearch } from '../../engine/space/neighbour-search.js';
import type { ParticleModel } from './model.js';
import type { MetropolisRule, Mover } from './rules.js';

/** Whether Metropolis's test passes a change that costs so many k_BT. */
export function accepts(cost: number, random: Random): boolean {
  return cost <= 0 || random.uniform() < exp(-cost);
}

export class Metropolis implements Mover {
  private readonly search: NeighbourSearch;
  /** By species. */
  private maxMoves: number[] = [];
  private attempts = 0;
  private moves = 0;

  constructor(
    private readonly model: ParticleModel,
    private readonly random: Random,
  ) {
    this.search = model.newSearch();
  }

  get path(): string {
    return `metropolis${this.attempts ? `: ${Math.round((100 * this.moves) / this.attempts)} % of moves accepted` : ''}`;
  }

  configure({ maxMove }: MetropolisRule): void {
    const { diffusion, sections } = this.model;
    this.maxMoves = diffusion.map(
      (coefficient) => coefficient && (maxMove ?? Math.sqrt(6 * coefficient * sections.timeStep)),
    );
  }

  advance(from: number, to: number, deadline: number): number {
    const { model } = this;
    let step = from;
    do {
      for (const watch of model.watchers.pairs) watch.look();
      this.search.sort(model.interactions.range, Math.max(...this.maxMoves));
      for (let particle = 0; particle < model.count; particle++) this.attempt(particle);
      model.changed();
    } while (++step < to && performance.now() < deadline);
    return step;
  }

  private attempt(particle: number): void {
    const { model, search, random } = this;
    const { box, field, interactions } = model;
    const species = model.particle.species[particle];
    const maxMove = this.maxMoves[species];
    if (maxMove === 0) return;
    const here = model.positionOf(particle);
    const there = byAxis((axis) => (axis < box.dimensions ? here[axis] + maxMove * (2 * random.uniform() - 1) : 0));
    this.attempts++;
    if (!box.contains(there)) return;
    const change = field.energyAt(search, species, there, particle) - field.energyAt(search, species, here, particle);
    if (!accepts(interactions.beta * change, random)) return;
    this.moves++;
    model.moveTo(particle, there);
    search.update(particle);
  }
}
