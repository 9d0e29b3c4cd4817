// A scenario's reactions by brute force, straight from the manual's formulas, sharing no code with the product.
import { contactsOf, hamiltonian } from './hamiltonian.js';

/** Each takes β(Δμ − ΔE), and β(E + Δμ/2) of the changing sites, in the direction of the move. */
const FORMS = {
  forward: (gain, _, reversed) => (reversed ? Math.exp(gain) : 1),
  symmetric: (gain) => Math.exp(gain / 2),
  metropolis: (gain) => Math.min(1, Math.exp(gain)),
  glauber: (gain) => 1 / (1 + Math.exp(-gain)),
  arrhenius: (_, held) => Math.exp(held),
};

/**
 * For each state, every move out of it. `rules` have before and after (species numbers), rate, form, drive, and a
 * prefactor that is given functions which count a species around the first and the second site.
 */
export function transitionsUnder(scenario, rules) {
  const { beta = 1, space } = scenario;
  const energyOf = hamiltonian(scenario);
  const contacts = contactsOf(space);
  const bonds = contacts.filter(([, other]) => typeof other === 'number');
  const orderedPairs = bonds.flatMap((bond) => [bond, bond.toReversed()]);
  const names = Object.keys(scenario.species);

  /** The energy that would go if the sites, with all their bonds, were taken away. */
  const heldBy = (state, sites, withOwn) => {
    const ghost = { ...scenario, species: { ...scenario.species, ghost: {} } };
    const emptied = [...state].map((species, site) => (sites.includes(site) ? names.length : species));
    const own = sites.reduce((sum, site) => sum + (scenario.species[names[state[site]]].energy ?? 0), 0);
    return energyOf(state) - hamiltonian(ghost)(emptied) - (withOwn ? 0 : own);
  };

  const rateOf = ({ before, after, rate, form, drive = 0, prefactor = () => 1 }, state, to, sites, reversed) => {
    const isExchange = before[0] === after[1] && before[1] === after[0];
    const work = reversed ? -drive : drive;
    const counter = (site) => (wanted) =>
      [...orderedPairs, ...contacts.filter(([, other]) => typeof other === 'string')].filter(
        ([from, other]) =>
          from === site &&
          !sites.includes(other) &&
          (typeof other === 'string' ? other : Number(state[other])) === wanted,
      ).length;
    const held = form === 'arrhenius' ? beta * (heldBy(state, sites, !isExchange) + work / 2) : 0;
    const factor = FORMS[form](beta * (work - energyOf(to) + energyOf(state)), held, reversed);
    return (before[0] === before[1] ? rate / 2 : rate) * prefactor(counter(sites[0]), counter(sites[1])) * factor;
  };

  return (state) =>
    rules.flatMap((rule) => {
      const isExchange = rule.before[0] === rule.after[1] && rule.before[1] === rule.after[0];
      const places = rule.before.length === 2 ? orderedPairs : [...state].map((_, site) => [site]);
      return (isExchange ? [false] : [false, true]).flatMap((reversed) => {
        const [from, into] = reversed ? [rule.after, rule.before] : [rule.before, rule.after];
        return places
          .filter((sites) => sites.every((site, side) => Number(state[site]) === from[side]))
          .map((sites) => {
            const to = [...state].map((species, site) => into[sites.indexOf(site)] ?? species).join('');
            const reverse = isExchange
              ? rateOf(rule, to, state, sites.toReversed(), false)
              : rateOf(rule, to, state, sites, !reversed);
            return { to, rate: rateOf(rule, state, to, sites, reversed), reverse };
          });
      });
    });
}
