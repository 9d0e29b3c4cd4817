import { readFunction } from '../../engine/scenario/function.js';
import { CastingMixture } from '../../systems/growth/casting/mixture.js';
import type { CastingOptions } from '../../systems/growth/casting/stack.js';
import { between, type Check, exact, inTurn, lastOf, near, prototype, within } from './check.js';
import { optionsOf } from './laboratory.js';

const NAME = 'membrane-casting';

function defaults(): { options: CastingOptions; mixture: CastingMixture } {
  const options = optionsOf<CastingOptions>(NAME);
  return { options, mixture: new CastingMixture(options) };
}

/** The fluxes of the two liquids past the mean velocity of mass, for a unit gradient of one of their mass fractions. */
function coefficientsOf({ options, mixture }: ReturnType<typeof defaults>, masses: number[], graded: number): number[] {
  const [low, high] = [-1e-6, 1e-6].map((nudge) => mixture.fromMasses(masses.with(graded, masses[graded] + nudge)));
  const fluxes = new Float64Array(2);
  mixture.pastPolymer(low, high, fluxes, new Float64Array(2));
  const carried = [...fluxes].map((flux, nth) => (options.densities[nth] * flux) / 2e-6);
  return carried.map((own, nth) => own - masses[nth] * (carried[0] + carried[1]));
}

export const castingChecks: readonly Check[] = [
  {
    title: 'the material laws',
    scale: 'quick',
    async measure() {
      const given = defaults();
      const { options, mixture } = given;
      const composition = mixture.fromMasses([0.1, 0.6]);
      const potentials = mixture.excesses(...composition).map((excess, nth) => excess + Math.log(composition[nth]));
      const coefficients = [0, 1].flatMap((graded) => coefficientsOf(given, [0.1, 0.6], graded));
      return [
        ...[
          [0, 1e-5],
          [0.2, 4.72e-6],
          [0.5, 1.75e-5],
        ].map(([mass, value]) =>
          exact(
            `D₁₂ at ω₂ = ${mass}`,
            readFunction(options.bathDiffusivity, ['w'], []).at([mass]),
            within(1e-4, value),
          ),
        ),
        ...[
          [0, 1.751],
          [0.1, 1.3811],
        ].map(([moles, value]) =>
          exact(
            `ln γ₂ at x₂ = ${moles}`,
            readFunction(options.bathActivity, ['x'], []).at([moles]),
            within(1e-4, value),
          ),
        ),
        prototype('ρ', mixture.densityOf(composition), within(1e-4, 0.91869)),
        ...[-0.76706, -0.39869].map((value, nth) => prototype(`μ${nth + 1}`, potentials[nth], within(1e-4, value))),
        ...Object.entries({ f1: -1.15573e-5, f2: 1.66216e-5, g1: 1.33763e-6, g2: -2.09656e-6 }).map(
          ([name, value], nth) => prototype(name, coefficients[nth], within(1e-4, value)),
        ),
        ...[0.21058, 0.22848].map((value, nth) =>
          prototype(`φ${nth + 1} on the tie line from 0.3`, mixture.tieLine(0.3)[nth], near(value, 1e-4)),
        ),
      ];
    },
  },
  {
    title: 'a held interface',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run(NAME, { set: { interface: 'held' } });
      return [
        ...Object.entries({ 0.1: 65.41, 0.5: 53.83, 1: 47.37 }).map(([time, value]) =>
          prototype(`thickness at ${time} s, in µm`, 1e4 * series.at('thickness', Number(time)), near(value, 0.2)),
        ),
        ...Object.entries({ nonsolvent: 0.0999, solvent: 0.7235, polymer: 0.1766 }).map(([name, value]) =>
          prototype(`${name} at the support at 0.5 s`, series.at(`${name}AtSupport`, 0.5), near(value, 0.002)),
        ),
        prototype('when it enters the spinodal, just after 1 s', series.last('spinodalTime'), between(1, 1.1)),
        exact("relative change of the polymer's volume", series.last('polymerError'), near(0, 1e-8)),
      ];
    },
  },
  {
    title: 'equilibrium with the bath',
    scale: 'slow',
    async measure(laboratory) {
      const [thin, thick] = await inTurn([75, 125], (microns) =>
        lastOf(laboratory, NAME, { thickness: 1e-4 * microns }, 0.5 * (microns / 75) ** 2),
      );
      const early = await lastOf(laboratory, NAME, {}, 0.01);
      return [
        exact('L/L₀ at 125 µm beside 75 µm', thick('thickness') / 0.0125, near(thin('thickness') / 0.0075, 1e-3)),
        exact(
          'the same for the solvent at the support',
          thick('solventAtSupport'),
          near(thin('solventAtSupport'), 1e-3),
        ),
        prototype('solvent in the bath, early on', early('solventInBath'), near(0.699, 0.01)),
        ...Object.entries({ nonsolvent: 0.217, solvent: 0.395, polymer: 0.388 }).map(([name, value]) =>
          prototype(`${name} at the interface`, early(`${name}AtInterface`), near(value, 0.015)),
        ),
        prototype('κ of L = L₀ − κ√t, in µm/√s', (75 - 1e4 * early('thickness')) / 0.1, within(0.02, 30.3)),
      ];
    },
  },
];
