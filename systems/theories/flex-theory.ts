import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { defineSystem, type Outputs, type Sample } from '../../engine/schedule/system.js';
import { decay, FLAT, type FlexState, fitTension, solveForDeltaF, solveForDensity } from './flex.js';

const density = z.number().gt(0).lt(1);

const options = z.object({
  bond: z.number().negative().describe('ε, in k_BT.'),
  deltaMu: z.number().describe('In k_BT.'),
  mobility: z.number().positive(),
  drivenRate: z.number().nonnegative().default(1),
  weights: z
    .array(z.number().positive())
    .length(3)
    .describe('p(n) of interface sites with 1, 2 and 3 bonding neighbours.'),
  solveFor: z.enum(['deltaF', 'vapourDensity']).default('deltaF'),
  vapourDensity: density.default(0.05).describe('Used when solving for deltaF.'),
  deltaF: z.number().default(0).describe('Used when solving for vapourDensity.'),
  radius: z.number().nonnegative().default(0).describe('Of a droplet; 0 for a flat interface.'),
  tension: z.number().default(0).describe('σ, in k_BT per bond length.'),
  radii: z.array(z.number().positive()).default([]).describe('Of measured droplets, to fit σ to.'),
  densities: z.array(density).default([]).describe('Their far-field densities.'),
});

type Options = z.output<typeof options>;

const OUTPUTS: Outputs = {
  values: {
    deltaF: { description: 'Δf at coexistence', unit: 'k_BT' },
    equilibriumDeltaF: { description: 'The same without the drive, at the same vapour density', unit: 'k_BT' },
    vapourDensity: { description: 'Far-field density of all molecules' },
    farBonding: { description: 'Far-field density of bonding molecules' },
    farInert: { description: 'Far-field density of inert molecules' },
    xi: { description: 'Reaction–diffusion length', unit: 'bond lengths' },
    integratedFlux: { description: 'J_B, the outward flux of bonding molecules integrated over distance' },
    heightVarianceRatio: { description: '⟨Δh²⟩ over its value without the drive' },
    fittedTension: { description: 'σ fitted to the measured droplets', unit: 'k_BT per bond length' },
  },
  tables: {
    profiles: {
      distance: { description: 'From the surface, outwards', unit: 'bond lengths' },
      bondingDensity: { description: 'Density of bonding molecules' },
      inertDensity: { description: 'Density of inert molecules' },
      bondingFlux: { description: 'Net outward flux of bonding molecules', unit: '1/time' },
      bondingProduction: { description: 'Net rate at which reactions make them', unit: '1/time' },
    },
    'interface-populations': {
      neighbours: { description: 'n, the bonding neighbours' },
      condensing: { description: 'p_B(n)' },
      other: { description: 'p_I(n)' },
      effectiveDeltaF: { description: '−ln(p_B/p_I) − εn', unit: 'k_BT' },
    },
    'size-scaling': {
      inverseRadius: { description: '1/R', unit: '1/bond length' },
      logDensityRatio: { description: 'ln(ρ_v/ρ_v,flat), with the fitted σ if there is one' },
    },
  },
};

const SMALLEST_RADIUS = 5;
const TABLE_ROWS = 40;

interface Solution {
  readonly state: FlexState;
  readonly equilibrium?: FlexState;
  readonly flat?: FlexState;
  readonly fitted?: number;
}

function solve(given: Options): Solution {
  const { solveFor, vapourDensity, radii, densities } = given;
  const state =
    solveFor === 'deltaF' ? solveForDeltaF(given, vapourDensity, given) : solveForDensity(given, given.deltaF, given);
  if (!state) {
    const key = solveFor === 'deltaF' ? 'vapourDensity' : 'deltaF';
    throw new InputError('The theory has no coexistence at these values. Try a weaker drive, or another value here.', [
      key,
    ]);
  }
  if (radii.length !== densities.length)
    throw new InputError(`Give one for each of the ${radii.length} radii.`, ['densities']);
  const fitted = radii.length > 0 ? fitTension(given, state.deltaF, radii, densities) : undefined;
  if (radii.length > 0 && fitted === undefined)
    throw new InputError('No tension below 10 k_BT fits these.', ['densities']);
  const equilibrium = solveForDeltaF({ ...given, deltaMu: 0 }, state.vapourDensity, given);
  return { state, equilibrium, flat: solveForDensity(given, state.deltaF, FLAT), fitted };
}

function report(given: Options, { state, equilibrium, flat, fitted }: Solution, sample: Sample): void {
  const { deltaF, vapourDensity, xi, farBonding, nearBonding, sites } = state;
  const diffusion = given.mobility / 4;
  const singleBond = Math.log(sites[0].bonding / (1 - sites[0].bonding));
  sample.record({
    deltaF,
    equilibriumDeltaF: equilibrium?.deltaF ?? Number.NaN,
    vapourDensity,
    farBonding,
    farInert: vapourDensity - farBonding,
    xi,
    integratedFlux: diffusion * (nearBonding - farBonding),
    heightVarianceRatio: (Math.sinh(given.bond / 4) / Math.sinh(singleBond / 4)) ** 2,
    fittedTension: fitted ?? Number.NaN,
  });
  for (const [index, { bonding, inert }] of sites.entries()) {
    sample.addRow('interface-populations', [
      index + 1,
      bonding,
      inert,
      -Math.log(bonding / inert) - given.bond * (index + 1),
    ]);
  }
  for (let row = 0; row <= TABLE_ROWS; row++) {
    const distance = (row * xi) / 5;
    const [excess, slope] = [0, 1].map((order) => (nearBonding - farBonding) * decay(order, distance, xi, given));
    const densities = [farBonding + excess, vapourDensity - farBonding - excess];
    sample.addRow('profiles', [distance, ...densities, (diffusion * slope) / xi, (-diffusion * excess) / xi ** 2]);

    const inverseRadius = row / TABLE_ROWS / SMALLEST_RADIUS;
    const droplet = solveForDensity(given, deltaF, {
      radius: inverseRadius && 1 / inverseRadius,
      tension: fitted ?? given.tension,
    });
    sample.addRow('size-scaling', [
      inverseRadius,
      droplet && flat ? Math.log(droplet.vapourDensity / flat.vapourDensity) : Number.NaN,
    ]);
  }
}

export const flexTheory = defineSystem({
  name: 'flex',
  role: 'observer',
  description: 'Coexistence of the driven fluid in the fixed local environment approximation.',
  options,
  trigger: { at: 0 },
  create(context) {
    let solution: Solution;
    return {
      outputs: OUTPUTS,
      configure() {
        solution = solve(context.options);
      },
      observe: (sample) => report(context.options, solution, sample),
    };
  },
});
