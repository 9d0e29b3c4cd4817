import { InputError } from '../../../engine/errors.js';
import { SumTree } from '../../../engine/numerics/sum-tree.js';
import type { Random } from '../../../engine/random/random.js';
import { HIDDEN } from '../../../engine/space/layout.js';
import type { NeighbourSearch } from '../../../engine/space/neighbour-search.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { Crew } from '../crew.js';
import type { ParticleModel } from '../model.js';
import { type Channel, overflowError } from './channels.js';
import { Events } from './events.js';
import { type Option, Rates } from './rates.js';

/** An event is hasty if its particle's rate, times the interval between turns, exceeds this. So large a share of them is told. */
const HASTY = 0.2;
const HASTY_SHARE = 0.1;
/** More attempts in one turn are taken for a runaway. */
const MOST_ATTEMPTS = { atAll: 1e5, perParticle: 100 };

/** By rule: its events so far, and how many of them were hasty. */
export type SavedReactor = Record<string, [events: number, hasty: number]>;

/**
 * Runs the reactions for a while with the particles held still, by exact kinetic Monte Carlo. A particle reacts with
 * probability 1 − e^(−kΔt), and may then react again. So however long the turn, it keeps detailed balance.
 */
export class Reactor {
  state: SavedReactor = {};
  isOn = false;
  private readonly search: NeighbourSearch;
  private readonly rates: Rates;
  private readonly events: Events;
  private creations: Option[] = [];
  /** Leaf 0 is all creation, and leaf n + 1 is particle n. */
  private tree = new SumTree(1);

  constructor(
    private readonly model: ParticleModel,
    memory: SharedMemory,
    private readonly random: Random,
    crew: () => Crew,
  ) {
    this.search = model.newSearch();
    this.rates = new Rates(model, this.search, memory, crew);
    this.events = new Events(model, this.search, random);
  }

  configure(channels: readonly Channel[]): void {
    this.isOn = channels.length > 0;
    this.rates.configure(channels);
    this.creations = channels
      .filter(({ before }) => before.length === 0)
      .map((channel) => ({ channel, rate: channel.attempts * channel.prefactor.alone }));
  }

  run(interval: number): void {
    const { model, rates, random } = this;
    this.search.sort(Math.max(rates.range, model.interactions.range));
    rates.measureAll();
    this.plant();
    let attemptsLeft = MOST_ATTEMPTS.atAll + MOST_ATTEMPTS.perParticle * model.count;
    for (let time = this.wait(); time < interval; time += this.wait()) {
      const leader = this.tree.draw(random.uniform()) - 1;
      const menu = this.menuOf(leader);
      const { channel, rate } = menu[random.weighted(menu.map((item) => item.rate))];
      if (attemptsLeft-- === 0) {
        throw new InputError(
          `The rule "${channel.name}" is attempted hundreds of times a particle between two moves. Lower its rate, or this.`,
          [this.intervalKey],
        );
      }
      const touched = this.events.attempt(channel, leader);
      if (touched.length === 0) continue;
      const [events, hasty] = Object.hasOwn(this.state, channel.name) ? this.state[channel.name] : [0, 0];
      this.state[channel.name] = [events + 1, hasty + Number(leader >= 0 && rate * interval > HASTY)];
      this.renewAround(touched);
    }
    this.events.sweep();
  }

  warnings(): string[] {
    return Object.entries(this.state)
      .filter(([, [events, hasty]]) => hasty > HASTY_SHARE * events)
      .map(([name, [events, hasty]]) => {
        const share = `${Math.round((100 * hasty) / events)} % of the events of the rule "${name}"`;
        return `${share} had a rate above ${HASTY} per reaction interval, so its kinetics are coarse. Lower ${this.intervalKey}.`;
      });
  }

  /** What to lower for a shorter interval. */
  private get intervalKey(): string {
    return this.model.sections.reactionSteps > 1 ? 'reactionSteps' : 'timeStep';
  }

  /** A leader of −1 is for creation. */
  private menuOf(leader: number): Option[] {
    return leader < 0 ? this.creations : this.rates.menuOf(leader);
  }

  /** The time to the next attempt. */
  private wait(): number {
    const { total } = this.tree;
    if (Number.isFinite(total)) return this.random.exponential() / total;
    const options = Array.from({ length: this.model.count + 1 }, (_, leaf) => this.menuOf(leaf - 1)).flat();
    const fastest = options.reduce((found, option) => (option.rate < found.rate ? found : option));
    throw overflowError(`The rate of the rule "${fastest.channel.name}"`, 'systems');
  }

  /** The tree's size decides the order of its leaves, so it must follow from the number of particles alone. */
  private plant(): void {
    const { count } = this.model;
    const leaves = 2 ** (32 - Math.clz32(count));
    if (leaves !== this.tree.leaves) this.tree = new SumTree(leaves);
    const creation = this.creations.reduce((sum, { rate }) => sum + rate, 0);
    this.tree.fill((leaf) => (leaf === 0 ? creation : leaf <= count ? this.rates.totalOf(leaf - 1) : 0));
  }

  private renewAround(touched: readonly number[]): void {
    const { model, search, rates } = this;
    const affected = new Set(touched);
    for (const particle of rates.range > 0 ? touched : []) {
      const count = search.neighboursOf(particle, 1.001 * rates.range, rates.leaders);
      for (let nth = 0; nth < count; nth++) affected.add(search.found.index[nth]);
    }
    for (const particle of affected) {
      if (model.particle.species[particle] !== HIDDEN) rates.measure(particle);
    }
    if (model.count >= this.tree.leaves) this.plant();
    for (const particle of affected) this.tree.set(particle + 1, rates.totalOf(particle));
  }
}
