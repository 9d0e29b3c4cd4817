import { bisect } from '../../engine/numerics/roots.js';
import { loopEnergy } from '../../systems/populations/loops.js';
import { type Check, driftOf, exact, exponentOf, inTurn, lastOf, near, paper, prototype, within } from './check.js';
import { optionsOf } from './laboratory.js';

const NAME = 'dislocation-loops';
const NANOMETRE = 1e-7;
const CLOSED = { surface: 'closed', perfectDensity: 0, duration: 6e4, interval: 60 };

export const loopChecks: readonly Check[] = [
  {
    title: 'the energies',
    scale: 'quick',
    async measure() {
      const crystal = optionsOf<Parameters<typeof loopEnergy>[0]>(NAME);
      const energy = (kind: 'faulted' | 'perfect', radius: number, coreEnergy = 0): number =>
        loopEnergy(crystal, { kind, coreEnergy }, radius * NANOMETRE);
      const crossing = bisect((radius) => energy('faulted', radius) - energy('perfect', radius), 2, 1000) ?? Number.NaN;
      return [
        paper('γΩ/b, in eV', energy('faulted', 1e12), within(0.005, 0.0279)),
        paper('B, in eV nm', energy('faulted', 1, 1) - energy('faulted', 1), within(0.005, 0.274)),
        paper('radius from which perfect loops are stabler, in nm', crossing, near(30, 3)),
        prototype('the same', crossing, near(27.7, 0.05)),
      ];
    },
  },
  {
    title: 'anneals',
    scale: 'quick',
    async measure(laboratory) {
      const held = await lastOf(laboratory, NAME, { surface: 'prescribed', perfectDensity: 0 }, 60);
      const [base, saturating] = await inTurn(['base', 'saturating'], (closure) =>
        laboratory.run(NAME, { set: { ...CLOSED, closure } }),
      );
      const mixed = await laboratory.run(NAME, { set: { surface: 'closed' } });
      const both = await lastOf(laboratory, NAME, {}, 300);
      const expected = {
        faultedDensity: 2.326e9,
        perfectDensity: 5.28e9,
        faultedRadius: 56.67e-7,
        perfectRadius: 21.07e-7,
        supersaturation: 1.582,
      };
      return [
        exact('radius after 60 s at C*, in nm', held('faultedRadius') / NANOMETRE, within(0.001, 14.523)),
        exact(
          'relative drift of the interstitials of two families in a closed system',
          driftOf(mixed, 'storedInterstitials') / mixed.series.last('storedInterstitials'),
          near(0, 1e-6),
        ),
        ...[24.42, 97.44, 22.23, 53.88].map((value, nth) =>
          prototype(
            `${nth < 2 ? 'base' : 'saturating'}: radius at ${nth % 2 ? 600 : 60} s`,
            (nth < 2 ? base : saturating).series.at('faultedRadius', nth % 2 ? 600 : 60) / NANOMETRE,
            within(0.005, value),
          ),
        ),
        paper(
          'saturating: the exponent of ripening',
          exponentOf(saturating, 'faultedRadius', 6e3, 6e4),
          near(0.5, 0.03),
        ),
        ...Object.entries(expected).map(([name, value]) =>
          prototype(`both families: ${name} at 300 s`, both(name), within(0.01, value)),
        ),
      ];
    },
  },
];
