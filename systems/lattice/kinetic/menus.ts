import { isExchange } from '../../reactions/reaction.js';
import type { Channel } from '../channels.js';
import type { LatticeModel } from '../model.js';
import { rateRange } from '../rate-range.js';
import { COUNTED, EXACT, FREE_HOP, MAX_CLASSES } from './layout.js';
import { type Signature, Signatures } from './signatures.js';

/** Sites whose total rates differ by less than this factor share a class, so that most changes leave a site where it is. */
const CLASS_WIDTH = 1.02;

export interface Item {
  readonly channel: Channel;
  /** How many moves it stands for, and the bound on the rate of each. */
  readonly moves: number;
  readonly bound: number;
  readonly flags: number;
}

/** The moves that a site of one signature can start, likeliest first. */
export interface Menu {
  readonly signature: number;
  readonly items: readonly Item[];
  readonly total: number;
}

export interface Menus {
  readonly signatures: Signatures;
  readonly channels: readonly Channel[];
  /** Only those that have any item. */
  readonly menus: readonly Menu[];
  /** Each class's bound on a site's total rate, highest first. */
  readonly classRates: readonly number[];
}

/**
 * A hop tries all directions blindly, so that an empty site changes no neighbour's signature. A pair reaction, and a hop
 * on a crowded lattice, counts the neighbours that match instead.
 * @param scarce The species that hold few sites.
 */
export function planMenus(model: LatticeModel, written: readonly Channel[], scarce: readonly number[]): Menus {
  const channels = written.map(startedByMolecule);
  const counted = channels.filter(
    (channel) => channel.before.length === 2 && (!isExchange(channel) || scarce.includes(channel.before[1])),
  );
  const signatures = new Signatures(model, channels, new Set(counted.map(({ before }) => before[1])));
  const bySpecies = model.species.names.map((_, species) => channels.filter(({ before }) => before[0] === species));
  const menus = signatures.all().flatMap((signature): Menu[] => {
    const items = bySpecies[signature.species]
      .map((channel) => itemOf(channel, signature, signatures, model))
      .filter(({ moves, bound }) => moves * bound > 1e-290)
      .sort((a, b) => b.moves * b.bound - a.moves * a.bound);
    const total = items.reduce((sum, { moves, bound }) => sum + moves * bound, 0);
    return total > 0 ? [{ signature: signature.number, items, total }] : [];
  });
  return { signatures, channels, menus, classRates: classRatesFor(menus.map(({ total }) => total)) };
}

/** The first species is usually the background, and there is less to file if the other site of a pair starts the move. */
function startedByMolecule(channel: Channel): Channel {
  const { before, after, prefactor } = channel;
  if (before[0] !== 0 || !before[1]) return channel;
  const { values, first, second, firstSums, secondSums } = prefactor;
  const turned = { values, first: second, second: first, firstSums: secondSums, secondSums: firstSums };
  return { ...channel, before: before.toReversed(), after: after.toReversed(), prefactor: turned };
}

function itemOf(channel: Channel, { neighbours }: Signature, signatures: Signatures, model: LatticeModel): Item {
  const partners = neighbours.find(({ codes }) => codes.includes(channel.before[1]));
  if (partners?.count === 0) return { channel, moves: 0, bound: 0, flags: 0 };
  const others = neighbours.map((group) => (group === partners ? { ...group, count: group.count - 1 } : group));
  const [least, bound] = rateRange(channel, model, others);
  const exact = bound - least <= 1e-13 * bound ? EXACT : 0;
  if (!partners) return { channel, moves: 1, bound, flags: exact };
  if (partners.codes.length === 1) return { channel, moves: partners.count, bound, flags: exact | COUNTED };
  const unnoticed = isExchange(channel) && signatures.alike(channel.before[0], channel.before[1]);
  return { channel, moves: model.geometry.steps.length, bound, flags: exact && unnoticed ? exact | FREE_HOP : exact };
}

/** The narrowest classes, from the top down, of which there are few enough. */
function classRatesFor(totals: readonly number[]): number[] {
  const sorted = totals.toSorted((a, b) => b - a);
  for (let width = CLASS_WIDTH; ; width *= Math.sqrt(width)) {
    const rates: number[] = [];
    for (const total of sorted) {
      if (rates.length === 0 || total * width < rates[rates.length - 1]) rates.push(total);
    }
    if (rates.length <= MAX_CLASSES) return rates;
  }
}
