import { Command } from 'commander';
import type { Peers } from './contenders.js';
import { continuumRound } from './continuum.js';
import { fieldRound } from './field.js';
import { kineticRound } from './kinetic.js';
import { particleRound } from './particles.js';
import { runSuites } from './suites.js';
import { swapRound } from './swaps.js';

const command = new Command('npm run bench --')
  .description('Measures Ripen beside its baselines. Run it on an otherwise idle machine.')
  .option('--spparks <path>', 'a SPPARKS binary to measure too')
  .option('--lammps <command>', 'the LAMMPS program, built with Open MPI', 'lmp');

await runSuites<Peers>(
  command,
  { swaps: swapRound, kinetic: kineticRound, particles: particleRound, field: fieldRound, continuum: continuumRound },
  3,
);
