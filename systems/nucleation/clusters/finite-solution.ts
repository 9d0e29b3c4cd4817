import { SumTree } from '../../../engine/numerics/sum-tree.js';
import type { Random } from '../../../engine/random/random.js';
import { type Material, type Rates, ratesOf } from './rates.js';

export interface Cluster {
  readonly id: number;
  readonly born: number;
  size: number;
}

/** Whole atoms in a finite volume, with the events of the Becker–Döring equations drawn one at a time (Gillespie). */
export class FiniteSolution {
  private readonly rates: Rates[] = [];
  /** Over the clusters: the rates that do not depend on the monomers, and the rates per monomer density. */
  private own = new SumTree(1);
  private captures = new SumTree(1);

  /** @param clusters Those of two atoms or more. Their order decides which one a random number picks. */
  constructor(
    private readonly material: Material,
    private readonly volume: number,
    public monomers: number,
    public births: number,
    readonly clusters: Cluster[],
  ) {
    this.plant();
  }

  get totalRate(): number {
    return this.own.total + this.captureRate + this.pairingRate;
  }

  fire(random: Random, time: number): void {
    const { own, captures, clusters } = this;
    const drawn = random.uniform() * this.totalRate;
    if (drawn < own.total) {
      const slot = own.draw(drawn / own.total);
      this.resize(slot, own.remainder < this.ratesAt(clusters[slot].size).emission ? -1 : 1);
    } else if (drawn < own.total + this.captureRate) {
      this.resize(captures.draw((drawn - own.total) / this.captureRate), 1);
    } else if (this.monomers >= 2) {
      this.monomers -= 2;
      if (clusters.push({ id: ++this.births, born: time, size: 2 }) > own.leaves) this.plant();
      this.renew(clusters.length - 1);
    }
  }

  private get captureRate(): number {
    return (this.captures.total * this.monomers) / this.volume;
  }

  /** A monomer absorbs one of the others. */
  private get pairingRate(): number {
    const { recapture, capture } = this.ratesAt(1);
    return this.monomers < 2 ? 0 : this.monomers * (recapture + (capture * (this.monomers - 1)) / this.volume);
  }

  /** With no monomer left, nothing can be recaptured. A dimer that emits is two monomers, and the last cluster takes its slot. */
  private resize(slot: number, change: number): void {
    const { clusters } = this;
    if (change > this.monomers) return;
    this.monomers -= change;
    clusters[slot].size += change;
    if (clusters[slot].size === 1) {
      this.monomers++;
      clusters[slot] = clusters[clusters.length - 1];
      clusters.pop();
      this.renew(clusters.length);
    }
    this.renew(slot);
  }

  private renew(slot: number): void {
    const rates = slot < this.clusters.length && this.ratesAt(this.clusters[slot].size);
    this.own.set(slot, rates ? rates.emission + rates.recapture : 0);
    this.captures.set(slot, rates ? rates.capture : 0);
  }

  /** The leaves are a power of two, so spare ones change no sum and no draw. */
  private plant(): void {
    const leaves = 2 << (32 - Math.clz32(this.clusters.length));
    [this.own, this.captures] = [new SumTree(leaves), new SumTree(leaves)];
    for (const slot of this.clusters.keys()) this.renew(slot);
  }

  private ratesAt(size: number): Rates {
    this.rates[size] ??= ratesOf(this.material, size);
    return this.rates[size];
  }
}
