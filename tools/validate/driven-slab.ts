import { averageOf, between, type Check, type Comparison, type Measured, STANDARD_ERRORS, within } from './check.js';
import { fluctuationTheoremCheck, masterEquationCheck } from './driven-tiny.js';

/** The paper relaxes for a third of its 4e9 events. */
const PAPER_RELAX = 40_000;
const PAPER_LENGTH = 120_000;
const PEAK_FLUX = 0.009;

/** The flux of bonding molecules where it is strongest, with its distance from the Gibbs surface. */
function peakFlux({ series }: Measured): { flux: number; distance: number } {
  const rows = series.lastRows('profiles').map((row) => ({ flux: row.bondingFlux, distance: row.distance }));
  return rows.reduce((peak, row) => (Math.abs(row.flux) > Math.abs(peak.flux) ? row : peak));
}

function vapourAt(run: Measured, label: string): Comparison {
  return {
    check: `vapour density, ${label}`,
    provenance: 'paper',
    measured: run.averages.vapourDensity.mean,
    ...within(0.05, 0.05),
  };
}

/** Against averages over the example output that the authors published. */
function againstData(run: Measured, label: string, relaxedInside: boolean): Comparison[] {
  const compare = (what: string, name: string, reference: number, fraction: number): Comparison => ({
    check: `${what}, ${label}`,
    provenance: 'data',
    measured: run.averages[name].mean,
    ...within(fraction, reference),
  });
  // The parts have no stated tolerance: they get that of the whole, or their error bar and the data's rounding.
  const part = (phase: string, reference: number): Comparison => {
    const name = `entropyProductionRate${phase}`;
    const tolerance = Math.max(0.04 * reference, averageOf(run, name).tolerance + 0.05);
    return { ...compare(`entropy production, ${phase.toLowerCase()}`, name, reference, 0), tolerance };
  };
  const { flux, distance } = peakFlux(run);
  return [
    vapourAt(run, label),
    compare('far-field ρ_B', 'farBonding', 0.00947, 0.06),
    compare('far-field ρ_I', 'farInert', 0.041, 0.06),
    compare('entropy production rate', 'entropyProductionRate', 115.4, 0.04),
    // The slab starts without vacancies, and they take the paper's whole relaxation to diffuse in.
    ...(relaxedInside ? [part('Condensed', 0.9)] : []),
    part('Interface', 18.6),
    part('Dilute', 95.9),
    compare('entropy production per far-field site', 'farEntropyProduction', 0.014, 0.06),
    { check: `peak outward flux of B, ${label}`, provenance: 'data', measured: flux, ...within(0.15, -PEAK_FLUX) },
    {
      check: `its distance outside the Gibbs surface, ${label}`,
      provenance: 'data',
      measured: distance,
      ...between(0, 3),
    },
  ];
}

const slabCheck: Check = {
  title: 'the slab at Δμ = 2',
  scale: 'quick',
  measure: async (laboratory) => againstData(await laboratory.run('driven-slab'), 'to 20,000', false),
};

/** Without a drive the bonding molecules are an Ising model at this coupling, and the others do not matter. */
const COUPLING = 2.95 / 4;

function inEquilibrium(run: Measured): Comparison[] {
  const stiffness = Math.sinh(2 * COUPLING + Math.log(Math.tanh(COUPLING)));
  return [
    {
      check: 'far-field ρ_B, Δμ = 0 (Onsager and Yang)',
      provenance: 'exact',
      reference: 0.00348,
      ...averageOf(run, 'farBonding'),
    },
    { check: 'far-field ρ_I, Δμ = 0', provenance: 'exact', reference: 0.04655, ...averageOf(run, 'farInert') },
    {
      check: "tension against the Ising interface's stiffness, Δμ = 0",
      provenance: 'exact',
      measured: run.series.last('tension'),
      ...within(0.1, stiffness),
    },
  ];
}

/** The paper's claims of which way a drive moves things. The margins, other than error bars, are ours. */
function trendsOf(run: Measured, equilibrium: Measured, deltaMu: number): Comparison[] {
  const [rises, falls] = deltaMu > 0 ? (['above', 'below'] as const) : (['below', 'above'] as const);
  const [driven, passive] = [run, equilibrium].map(({ averages }) => averages.heightVariance);
  const slope = run.series.last('effectiveDeltaF3') - run.series.last('effectiveDeltaF1');
  const claim = (
    what: string,
    measured: number,
    reference: number,
    tolerance: number,
    side: Comparison['side'],
  ): Comparison => ({
    check: `${what}, Δμ = ${deltaMu}`,
    provenance: 'paper',
    measured,
    reference,
    tolerance,
    side,
  });
  return [
    claim(
      '⟨Δh²⟩ against that at Δμ = 0',
      driven.mean,
      passive.mean,
      (STANDARD_ERRORS / 2) * Math.hypot(driven.error ?? 0, passive.error ?? 0),
      rises,
    ),
    claim(
      'tension against that at Δμ = 0',
      run.series.last('tension'),
      equilibrium.series.last('tension'),
      0.03,
      falls,
    ),
    claim('Δf_eff(3) − Δf_eff(1)', slope, 0, 0.03, rises),
    claim('peak outward flux of B', peakFlux(run).flux, 0, PEAK_FLUX / 10, falls),
  ];
}

const paperCheck: Check = {
  title: "slabs at the paper's length",
  scale: 'paper',
  async measure(laboratory) {
    const slab = (name: string, set: Record<string, number | string>): Promise<Measured> =>
      laboratory.runKept(name, 'driven-slab', { ...set, relax: PAPER_RELAX }, PAPER_LENGTH);
    const driven = await slab('slab-driven', { deltaF: 1.7337, deltaMu: 2 });
    const equilibrium = await slab('slab-equilibrium', { deltaF: 2.8362, deltaMu: 0 });
    const reversed = await slab('slab-reversed', { deltaF: 3.315, deltaMu: -2 });
    // With a constant driven rate the two pathways add up to an equilibrium one, with Δf shifted by this much.
    const deltaF = Number((2.8362 - Math.log((1 + Math.exp(2)) / 2)).toFixed(4));
    const constant = await slab('slab-constant', { deltaF, deltaMu: 2, drivenForm: 'forward' });
    return [
      ...inEquilibrium(equilibrium),
      vapourAt(equilibrium, 'Δμ = 0'),
      vapourAt(reversed, 'Δμ = −2'),
      ...againstData(driven, 'Δμ = 2', true),
      ...trendsOf(driven, equilibrium, 2),
      ...trendsOf(reversed, equilibrium, -2),
      {
        check: 'peak flux of B, driven rate independent of n',
        provenance: 'paper',
        reference: 0,
        measured: peakFlux(constant).flux,
        tolerance: PEAK_FLUX / 10,
      },
    ];
  },
};

export const drivenSlabChecks: readonly Check[] = [masterEquationCheck, fluctuationTheoremCheck, slabCheck, paperCheck];
