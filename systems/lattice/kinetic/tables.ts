import { Records } from '../../../engine/parallel/kernels.js';
import type { ArrayOf, Dtype } from '../../../engine/world/arrays.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import { packChange } from '../../reactions/journal.js';
import { isExchange } from '../../reactions/reaction.js';
import type { Channel } from '../channels.js';
import type { Energies } from '../energies.js';
import { CONTACT_CODES } from '../limits.js';
import { ChannelRecord, Job, MenuItem, NO_CLASS } from './layout.js';
import type { Menus } from './menus.js';

/** Writes menus and energies where the kernel finds them. Shared memory is never freed, so each table's space is reused. */
export class KernelTables {
  /** By signature. */
  classOf: Uint8Array = new Uint8Array(0);
  private readonly spaces = new Map<string, ArrayOf<Dtype>>();

  constructor(
    private readonly job: Records,
    private readonly memory: SharedMemory,
  ) {}

  write({ signatures, channels, menus, classRates }: Menus, energies: Energies): void {
    const { words } = this.job;
    this.job.setReal(Job.Beta, energies.beta);
    words[Job.Contacts] = this.store('contacts', 'float64', energies.contact);
    words[Job.SiteEnergies] = this.store('site energies', 'float64', energies.site);
    words[Job.SpeciesMask] = signatures.speciesMask;
    const tabled = signatures.energies();
    words[Job.Energies] = tabled ? this.store('energies', 'float64', tabled) : 0;
    words[Job.Classes] = classRates.length;
    words[Job.ClassRates] = this.store('rates', 'float64', classRates);

    const addresses = this.writeChannels(channels, energies, signatures.weights);
    const items = this.records(
      'items',
      menus.reduce((count, menu) => count + menu.items.length + 1, 1) * MenuItem.Words,
    );
    items.setShare(MenuItem.End, 1);
    const menuOf = this.space('menus', 'int32', signatures.end).fill(items.addressOf(0));
    this.classOf = this.space('classes', 'uint8', signatures.end).fill(NO_CLASS);
    let at = MenuItem.Words;
    for (const menu of menus) {
      this.classOf[menu.signature] = classRates.findLastIndex((rate) => rate >= menu.total);
      menuOf[menu.signature] = items.addressOf(at);
      let sum = 0;
      for (const { channel, moves, bound, flags } of menu.items) {
        sum += moves * bound;
        items.setShare(at + MenuItem.End, sum / classRates[this.classOf[menu.signature]]);
        items.setReal(at + MenuItem.Bound, bound);
        items.words.set([addresses.get(channel) ?? 0, flags, moves], at + MenuItem.Channel);
        at += MenuItem.Words;
      }
      items.setShare(at + MenuItem.End, 1);
      at += MenuItem.Words;
    }
    words[Job.Menus] = menuOf.byteOffset;
    words[Job.ClassOf] = this.classOf.byteOffset;
  }

  private writeChannels(
    channels: readonly Channel[],
    { contact }: Energies,
    weights: Int32Array,
  ): Map<Channel, number> {
    const records = this.records('channels', channels.length * ChannelRecord.Words);
    const prefactors = [...new Set(channels.map(({ prefactor }) => prefactor))];
    const tables = prefactors.map(({ values, first, second }, index) => [
      this.store(`prefactor ${index}`, 'float64', values),
      this.store(`first ${index}`, 'int32', first),
      this.store(`second ${index}`, 'int32', second),
    ]);
    const write = (channel: Channel, at: number): number => {
      const { before, after } = channel;
      records.setReal(at + ChannelRecord.Rate, channel.rate);
      records.setReal(at + ChannelRecord.Drive, channel.drive);
      const bond = ([first, second]: readonly number[]): number => contact[first * CONTACT_CODES + second];
      if (before.length === 2) records.setReal(at + ChannelRecord.MutualChange, bond(after) - bond(before));
      records.words.set(
        before.map((species, side) => weights[after[side]] - weights[species]),
        at + ChannelRecord.FirstChange,
      );
      records.words[at + ChannelRecord.IsPair] = before.length - 1;
      records.words[at + ChannelRecord.Change] = packChange(before[0], after[0], before[1], after[1]);
      records.words[at + ChannelRecord.Way] = channel.way;
      records.words[at + ChannelRecord.Form] = channel.form;
      records.words[at + ChannelRecord.IsExchange] = Number(isExchange(channel));
      records.words.set(tables[prefactors.indexOf(channel.prefactor)], at + ChannelRecord.Prefactors);
      return records.addressOf(at);
    };
    return new Map(channels.map((channel, index) => [channel, write(channel, index * ChannelRecord.Words)]));
  }

  /** Zeroed, and at least this long. */
  private space<Type extends Dtype>(name: string, dtype: Type, length: number): ArrayOf<Type> {
    const old = this.spaces.get(name);
    const space =
      old && old.length >= length ? old.fill(0) : this.memory.allocate(dtype, Math.max(length, 2 * (old?.length ?? 0)));
    this.spaces.set(name, space);
    return space as ArrayOf<Type>;
  }

  private records(name: string, words: number): Records {
    return new Records(this.space(name, 'float64', words / 2));
  }

  /** Returns the address. */
  private store(name: string, dtype: Dtype, values: ArrayLike<number>): number {
    const space = this.space(name, dtype, values.length);
    space.set(values);
    return space.byteOffset;
  }
}
