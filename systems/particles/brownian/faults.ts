import { InputError } from '../../../engine/errors.js';
import type { ParticleModel } from '../model.js';
import { forEachPair } from '../pairs.js';

interface Overlap {
  readonly first: number;
  readonly second: number;
  readonly distance: number;
  readonly core: number;
}

const UNPACK =
  'Start from "random" or "lattice", or part them in a first stage with "metropolis" or a "soft" potential';

/** The pair that lies deepest inside its core. */
export function worstOverlap(model: ParticleModel): Overlap | undefined {
  let worst: Overlap | undefined;
  for (const law of model.interactions.laws) {
    const { core } = law.potential;
    if (core === 0) continue;
    forEachPair(model, law.partners, 1.001 * core, (first, second, distance) => {
      if (!worst || distance / core < worst.distance / worst.core) worst = { first, second, distance, core };
    });
  }
  return worst;
}

export function overlapError(
  model: ParticleModel,
  { first, second, distance, core }: Overlap,
  step: number,
): InputError {
  const pair = `Particles ${nameOf(model, first)} and ${nameOf(model, second)} overlap ${when(model, step)}`;
  const gap = `they are ${distance.toPrecision(3)} apart, and their potential allows no less than ${core.toPrecision(3)}`;
  return step === 0 ? new InputError(`${pair}: ${gap}. ${UNPACK}.`, ['initial']) : blownUp(model, `${pair}: ${gap}`);
}

export function thrownError(model: ParticleModel, particle: number, longestDrift: number, step: number): InputError {
  const force = `The force on particle ${nameOf(model, particle)} ${when(model, step)} is too large`;
  return blownUp(model, `${force}: one step may carry it no further than ${longestDrift.toPrecision(3)}`);
}

function blownUp({ sections }: ParticleModel, what: string): InputError {
  const smaller = Number((sections.timeStep / 4).toPrecision(3));
  const remedy = `Use a smaller time step, such as ${smaller}, in a new run; "previous-run" starts one from the last checkpoint`;
  return new InputError(`${what}. ${remedy}. If the particles have only just been placed or changed: ${UNPACK}.`, [
    'timeStep',
  ]);
}

function nameOf({ particle, species }: ParticleModel, entity: number): string {
  return `${particle.id[entity]} (${species.names[particle.species[entity]]})`;
}

function when({ sections }: ParticleModel, step: number): string {
  return `at step ${step}, time ${Number((step * sections.timeStep).toPrecision(12))}`;
}
