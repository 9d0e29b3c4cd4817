import { findScenario } from '../library/built-ins.js';
import {
  averageOf,
  type Check,
  type Comparison,
  type Laboratory,
  type Measured,
  STANDARD_ERRORS,
  within,
} from './check.js';
import { uniformEncounterTime } from './uniform-fluid.js';

const AT_ONCE = { mixing: 0, forming: 0 };

/** The emulsion's own rules and observers, with only A and B, and these other changes. */
function smallEmulsion(count: number, changes: object): Record<string, unknown> {
  return {
    ...(findScenario('active-emulsion').content as object),
    initial: [{ lattice: { counts: { A: count / 2, B: count / 2 } } }],
    observe: ['counts', 'energy', 'entropy-production'],
    ...changes,
  };
}

/** A `fullCount` far above any count leaves only the passive pathway, and one below 1 only the active. */
const IDEAL_GASES = [
  { pathway: 'passive', fullCount: 1e30, exponent: 0.7 },
  { pathway: 'active', fullCount: 0.5, exponent: 0.7 + 1.1 },
];

/** With φ as a volume fraction, which is the reading that gives the paper's droplets. */
function emulsionAt(laboratory: Laboratory, deltaW: number, deltaMu: number, until: number): Promise<Measured> {
  return laboratory.runKept(
    `emulsion_${deltaW}_${deltaMu}`,
    'active-emulsion',
    { deltaW, deltaMu, densityFactor: 0.5236 },
    until,
  );
}

// The paper's figures were not available to us, so the tolerances of its statements are ours.
const PAPER_CHECKS: readonly Check[] = [
  {
    title: 'too strong a drive for droplets',
    scale: 'paper',
    async measure(laboratory) {
      const counts = (await emulsionAt(laboratory, -3, 18, 200)).series.of('dropletCount');
      return [
        {
          check: 'most droplets at (−3, 18)',
          provenance: 'paper',
          reference: 0,
          measured: Math.max(...counts.values()),
          tolerance: 0,
        },
      ];
    },
  },
  {
    title: 'alike droplets under two drives',
    scale: 'paper',
    async measure(laboratory) {
      const [weak, strong] = [await emulsionAt(laboratory, 0, 7, 1000), await emulsionAt(laboratory, -9, 25, 1000)];
      const uniform = await uniformEncounterTime(laboratory);
      const differs = { provenance: 'paper', reference: 1, tolerance: 0.1 } as const;
      const volumes = strong.averages.dropletVolume.mean / weak.averages.dropletVolume.mean;
      return [
        { check: 'droplet volume, (−9, 25) over (0, 7)', provenance: 'paper', measured: volumes, ...within(0.3, 1) },
        {
          check: 'τ_res, likewise',
          measured: strong.series.last('residenceTime') / weak.series.last('residenceTime'),
          ...differs,
          side: 'below',
        },
        { check: 'T_e/T₀ at (0, 7)', measured: weak.series.last('encounterTime') / uniform, ...differs, side: 'above' },
        {
          check: 'T_e/T₀ at (−9, 25)',
          measured: strong.series.last('encounterTime') / uniform,
          ...differs,
          side: 'below',
        },
      ];
    },
  },
];

export const activeEmulsionChecks: readonly Check[] = [
  ...IDEAL_GASES.map(
    ({ pathway, fullCount, exponent }): Check => ({
      title: `an ideal gas with the ${pathway} pathway`,
      scale: 'quick',
      async measure(laboratory) {
        const set = {
          ...AT_ONCE,
          deltaW: 0.7,
          deltaMu: 1.1,
          fullCount,
          rate: 1,
          size: 7,
          timeStep: 0.05,
          reactionSteps: 2,
          relax: 5,
          interval: 1,
        };
        const run = await laboratory.run(smallEmulsion(200, { pairs: {} }), { set, until: 200 });
        return [
          {
            check: `B among 200 of an ideal gas, ${pathway} pathway`,
            provenance: 'exact',
            reference: 200 / (1 + Math.exp(exponent)),
            ...averageOf(run, 'BCount'),
          },
        ];
      },
    }),
  ),
  ...[0, 4].map(
    (deltaMu): Check => ({
      title: `entropy production at Δμ = ${deltaMu}`,
      scale: 'quick',
      async measure(laboratory) {
        const [count, relax, until] = [60, 4, 24];
        const set = { ...AT_ONCE, deltaW: 2, deltaMu, rate: 2, size: 6, reactionSteps: 20, relax, interval: 0.1 };
        const run = await laboratory.run(smallEmulsion(count, {}), { set, until });
        // Σ = work − ΔE, and the energy's swings between the two ends cancel. The total's own error bar does not know that.
        const { error, effectiveSamples } = run.averages.energyPerParticle;
        const fromEnergy = (STANDARD_ERRORS * count * (error ?? 0) * Math.sqrt(2 * effectiveSamples)) / (until - relax);
        const total: Comparison = {
          check: `entropy production rate at Δμ = ${deltaMu}`,
          provenance: 'exact',
          reference: 0,
          measured: run.averages.entropyProductionRate.mean,
          tolerance: Math.hypot(fromEnergy, deltaMu * averageOf(run, 'activeNetRate').tolerance),
        };
        if (deltaMu > 0) return [{ ...total, side: 'above' }];
        const ofPathway = (name: string): Comparison => ({
          ...total,
          check: `the same, ${name} pathway`,
          ...averageOf(run, `${name}EntropyProductionRate`),
        });
        return [total, ofPathway('passive'), ofPathway('active')];
      },
    }),
  ),
  ...PAPER_CHECKS,
];
