import { builtInNames, requireBuiltIn } from '../library/built-ins.js';
import { activeEmulsionChecks } from './active-emulsion.js';
import { arrestChecks } from './arrested-coarsening.js';
import { crystallizerChecks } from './batch-crystallizer.js';
import { blumeCapelChecks } from './blume-capel.js';
import { dynamicBoundaryChecks } from './cahn-hilliard-dynamic-boundary.js';
import { type Check, type Comparison, passes } from './check.js';
import { crystalFilmChecks } from './crystal-film-diffusion.js';
import { cylinderChecks } from './cylinder-precipitate.js';
import { densityGradientChecks } from './density-gradient-theory.js';
import { loopChecks } from './dislocation-loops.js';
import { dissolutionChecks } from './dissolution.js';
import { drivenDropletChecks } from './driven-droplet.js';
import { drivenNucleationChecks } from './driven-nucleation.js';
import { drivenSlabChecks } from './driven-slab.js';
import { encounterTheoryChecks } from './encounter-theory.js';
import { flexChecks } from './flex-theory.js';
import { interdiffusionChecks } from './interdiffusion.js';
import { clusterChecks } from './interface-emission-kinetics.js';
import { isingChecks } from './ising.js';
import { isingNucleationChecks } from './ising-nucleation.js';
import { kacChecks } from './kac-mixture.js';
import { openLaboratory } from './laboratory.js';
import { langerChecks } from './langer-nucleation.js';
import { liesegangChecks } from './liesegang.js';
import { ljDropletChecks } from './lj-droplet.js';
import { castingChecks } from './membrane-casting.js';
import { mixedModeChecks } from './mixed-mode-precipitate.js';
import { foamingChecks } from './nanopore-foaming.js';
import { nitridingChecks } from './nitriding.js';
import { hardeningChecks } from './precipitation-hardening.js';
import { ternaryChecks } from './ternary-3d.js';
import { cahnHilliardChecks } from './ternary-cahn-hilliard.js';
import { membraneChecks } from './thin-membrane-curvature.js';
import { timeConeChecks } from './time-cone.js';
import { uniformFluidChecks } from './uniform-fluid.js';

/** Every built-in scenario has an entry. */
export const CHECKS: Readonly<Record<string, readonly Check[]>> = {
  'active-emulsion': activeEmulsionChecks,
  'arrested-coarsening': arrestChecks,
  'batch-crystallizer': crystallizerChecks,
  'blume-capel': blumeCapelChecks,
  'cahn-hilliard-dynamic-boundary': dynamicBoundaryChecks,
  'crystal-film-diffusion': crystalFilmChecks,
  'cylinder-precipitate': cylinderChecks,
  'density-gradient-theory': densityGradientChecks,
  'dislocation-loops': loopChecks,
  dissolution: dissolutionChecks,
  'driven-droplet': drivenDropletChecks,
  'driven-nucleation': drivenNucleationChecks,
  'driven-slab': drivenSlabChecks,
  'encounter-theory': encounterTheoryChecks,
  'flex-theory': flexChecks,
  interdiffusion: interdiffusionChecks,
  'interface-emission-kinetics': clusterChecks,
  ising: isingChecks,
  'ising-nucleation': isingNucleationChecks,
  'kac-mixture': kacChecks,
  'langer-nucleation': langerChecks,
  liesegang: liesegangChecks,
  'lj-droplet': ljDropletChecks,
  'membrane-casting': castingChecks,
  'mixed-mode-precipitate': mixedModeChecks,
  'nanopore-foaming': foamingChecks,
  nitriding: nitridingChecks,
  'precipitation-hardening': hardeningChecks,
  'ternary-3d': ternaryChecks,
  'ternary-cahn-hilliard': cahnHilliardChecks,
  'thin-membrane-curvature': membraneChecks,
  'time-cone': timeConeChecks,
  'uniform-fluid': uniformFluidChecks,
};

export interface CheckResult extends Comparison {
  readonly scenario: string;
  readonly passed: boolean;
}

export interface ValidateOptions {
  /** Leaves out the checks that take more than a few seconds. */
  readonly quick?: boolean;
  /** Adds the checks at the scale of the papers. */
  readonly paper?: boolean;
  /** Where those keep their runs. The default is `runs/validate`. */
  readonly out?: string;
  /** Ends the checks early: the promise rejects with its reason. */
  readonly signal?: AbortSignal;
  /** Called as each group of checks starts. */
  readonly onStart?: (title: string) => void;
}

/** Runs the reference checks of one built-in scenario, or of all. */
export async function validate(name?: string, options: ValidateOptions = {}): Promise<CheckResult[]> {
  if (name !== undefined) requireBuiltIn(name);
  const laboratory = openLaboratory(options.out ?? 'runs/validate', options.signal);
  const results: CheckResult[] = [];
  for (const scenario of name === undefined ? builtInNames() : [name]) {
    for (const check of CHECKS[scenario].filter(
      ({ scale }) => ({ quick: true, slow: !options.quick, paper: options.paper })[scale],
    )) {
      options.onStart?.(`${scenario}: ${check.title}`);
      for (const comparison of await check.measure(laboratory)) {
        results.push({ scenario, ...comparison, passed: passes(comparison) });
      }
    }
  }
  return results;
}
