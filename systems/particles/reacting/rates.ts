import { kernelFunctions, Records } from '../../../engine/parallel/kernels.js';
import type { NeighbourSearch } from '../../../engine/space/neighbour-search.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { bareRate } from '../../reactions/reaction.js';
import type { Crew } from '../crew.js';
import { KERNEL } from '../force-field.js';
import { MOST_SPECIES, Stage } from '../layout.js';
import type { ParticleModel } from '../model.js';
import { type Channel, isConversion } from './channels.js';
import { Probe, Sight, Survey } from './layout.js';

interface Kernel {
  survey(job: number, thread: number, first: number, end: number): void;
}

export interface Option {
  readonly channel: Channel;
  readonly rate: number;
}

/** A `Probe`. */
interface Question {
  readonly energyAs: number;
  readonly radius: number;
  readonly mask: number;
}

/** A channel that a particle leads, with the places among its readings of what the rate needs. */
interface Offer {
  readonly channel: Channel;
  /** For a conversion: its pair energy as it is, and as it would be. */
  readonly energies?: readonly [number, number];
  /** For a pair: the number of its partners. */
  readonly partners?: number;
  readonly counts: readonly number[];
}

/** Each particle's rates, from what a kernel measures around it. A particle leads the channels in which it comes first. */
export class Rates {
  /** No change further away than this alters a particle's rates. */
  range = 0;
  /** The mask of the species that lead a channel. */
  leaders = 0;
  /** By species. */
  private offers: Offer[][] = [];
  private readonly job: Records;
  private readonly sights: Records;
  private probes: Records;
  private readings: Float32Array;
  private stride = 0;
  private readonly kernel: Kernel;

  constructor(
    private readonly model: ParticleModel,
    private readonly search: NeighbourSearch,
    private readonly memory: SharedMemory,
    private readonly crew: () => Crew,
  ) {
    this.job = Records.allocate(memory, Survey.Words);
    this.sights = Records.allocate(memory, MOST_SPECIES * Sight.Words);
    this.probes = Records.allocate(memory, 0);
    this.readings = memory.allocate('float32', 0);
    this.kernel = kernelFunctions(KERNEL, memory);
  }

  configure(channels: readonly Channel[]): void {
    const questions = this.model.species.names.map((): Question[] => []);
    this.offers = questions.map((asked, species) =>
      channels.filter(({ before }) => before[0] === species).map((channel) => this.offerOf(channel, asked)),
    );
    this.leaders = this.offers.reduce((mask, offers, species) => mask | (Number(offers.length > 0) << species), 0);
    this.stride = Math.max(...questions.map(({ length }) => length));
    this.range = Math.max(0, ...questions.flat().map(({ radius }) => radius));
    this.writeProbes(questions);
  }

  measureAll(): void {
    if (this.stride === 0) return;
    this.brief();
    this.crew().run(this.job, Stage.Survey);
  }

  measure(particle: number): void {
    if (this.stride === 0) return;
    this.brief();
    const entry = this.search.cells.entryOf[particle];
    this.kernel.survey(this.job.addressOf(), 0, entry, entry + 1);
  }

  totalOf(particle: number): number {
    let total = 0;
    for (const offer of this.offersTo(particle)) total += this.rateOf(offer, particle);
    return total;
  }

  menuOf(particle: number): Option[] {
    return this.offersTo(particle).map((offer) => ({ channel: offer.channel, rate: this.rateOf(offer, particle) }));
  }

  /** None, if it has been used up. */
  private offersTo(particle: number): readonly Offer[] {
    return this.offers[this.model.particle.species[particle]] ?? [];
  }

  private rateOf({ channel, energies, partners, counts }: Offer, particle: number): number {
    const { readings, model } = this;
    const first = this.stride * particle;
    const prefactor = channel.prefactor.valueAt(readings, first, counts);
    if (!energies) return prefactor * channel.attempts * (partners === undefined ? 1 : readings[first + partners]);
    const { beta, internal } = model.interactions;
    const before = readings[first + energies[0]] + this.trapEnergy(channel.before[0], particle);
    const after = readings[first + energies[1]] + this.trapEnergy(channel.after[0], particle);
    return (
      prefactor &&
      prefactor * bareRate(channel, beta, channel.internalChange + after - before, before + internal[channel.before[0]])
    );
  }

  private trapEnergy(species: number, particle: number): number {
    const { interactions } = this.model;
    return interactions.traps.length > 0 ? interactions.trapEnergy(species, this.model.positionOf(particle)) : 0;
  }

  /** Adds to the questions that a species asks, where it does not ask them already. */
  private offerOf(channel: Channel, asked: Question[]): Offer {
    const { interactions } = this.model;
    const { before, after, radius, prefactor } = channel;
    const ask = (question: Question): number => {
      const place = asked.findIndex((other) => JSON.stringify(other) === JSON.stringify(question));
      return place >= 0 ? place : asked.push(question) - 1;
    };
    const energyAs = (species: number): number => {
      const cutoffs = interactions.laws.map(({ partners, potential }) => (partners[species] ? potential.cutoff : 0));
      return ask({ energyAs: species, radius: Math.max(0, ...cutoffs), mask: interactions.partnersOf(species) });
    };
    const count = (mask: number): number => ask({ energyAs: -1, radius, mask });
    return {
      channel,
      energies: isConversion(channel) ? [energyAs(before[0]), energyAs(after[0])] : undefined,
      partners: before.length === 2 ? count(1 << before[1]) : undefined,
      counts: prefactor.masks.map(count),
    };
  }

  private writeProbes(questions: readonly Question[][]): void {
    const { sights } = this;
    const words = questions.flat().length * Probe.Words;
    if (words > this.probes.words.length) this.probes = Records.allocate(this.memory, words);
    const { probes } = this;
    let probe = 0;
    for (const [species, asked] of questions.entries()) {
      const sight = species * Sight.Words;
      sights.singles[sight + Sight.Radius] = Math.max(0, ...asked.map(({ radius }) => radius));
      sights.words.set(
        [asked.reduce((all, { mask }) => all | mask, 0), probes.addressOf(probe), asked.length],
        sight + Sight.Mask,
      );
      for (const { energyAs, radius, mask } of asked) {
        probes.words[probe + Probe.EnergyAs] = energyAs;
        probes.singles[probe + Probe.Radius] = radius;
        probes.words[probe + Probe.Mask] = mask;
        probe += Probe.Words;
      }
    }
  }

  private brief(): void {
    const { job, search, stride, readings } = this;
    const needed = stride * this.model.count;
    if (needed > readings.length) {
      this.readings = this.memory.allocate('float32', 2 * needed);
      this.readings.set(readings);
    }
    this.crew().brief(job, search.points, search.cells);
    job.words[Survey.Sights] = this.sights.addressOf();
    job.words[Survey.Readings] = this.readings.byteOffset;
    job.words[Survey.Stride] = stride;
  }
}
