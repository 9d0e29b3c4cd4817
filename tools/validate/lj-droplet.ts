import { type Check, within } from './check.js';
import { theoryOf } from './encounter-theory.js';
import { twoParticleChecks } from './two-particles.js';
import { uniformEncounterTime } from './uniform-fluid.js';

// The paper gives these values as "about", with no error bars, so their tolerances are ours.
export const ljDropletChecks: readonly Check[] = [
  ...twoParticleChecks,
  {
    title: 'the droplet after 4,000 steps',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run('lj-droplet', { until: 0.8, threads: 1 });
      const measured = series.last('energyPerParticle');
      return [
        {
          check: 'energy per particle after 4,000 steps',
          provenance: 'prototype',
          reference: -2.06,
          measured,
          tolerance: 0.04,
        },
      ];
    },
  },
  {
    title: 'diffusion in a liquid droplet of 1,600',
    scale: 'paper',
    async measure(laboratory) {
      const { series } = await laboratory.runKept('lj-liquid-1600', 'lj-droplet', { packing: 'cubic' }, 100);
      return [
        { check: 'D in the core', provenance: 'paper', measured: series.last('diffusionCore'), ...within(0.2, 0.05) },
        {
          check: 'D at the surface',
          provenance: 'paper',
          measured: series.last('diffusionSurface'),
          ...within(0.2, 0.28),
        },
      ];
    },
  },
  {
    title: 'encounters in a droplet of 400',
    scale: 'paper',
    async measure(laboratory) {
      const run = await laboratory.runKept('lj-droplet-400', 'lj-droplet', { attracting: 400 }, 620);
      const theory = await theoryOf(laboratory, run);
      const [measured, inside] = [run.series.last('encounterTime'), theory.last('encounterTimeInside')];
      return [
        {
          check: 'droplets',
          provenance: 'paper',
          reference: 1,
          measured: run.averages.dropletCount.mean,
          tolerance: 0.01,
        },
        { check: 'T_e/τ_d', provenance: 'paper', measured: measured / inside, ...within(0.3, 1) },
        {
          check: 'T_e/T₀',
          provenance: 'paper',
          reference: 1,
          measured: measured / (await uniformEncounterTime(laboratory)),
          tolerance: 0.1,
          side: 'below',
        },
        {
          check: 'T_e/τ_d in the theory',
          provenance: 'paper',
          measured: theory.last('encounterTime') / inside,
          ...within(0.1, 1.14),
        },
      ];
    },
  },
];
