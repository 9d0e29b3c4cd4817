import type { ParticleModel } from '../particles/model.js';
import type { Clusters } from './clusters.js';

const UNSEEN = -1;

/** Links the particles of the species in a mask that are nearer than a distance, by breadth-first search. */
export function linkParticles(model: ParticleModel, mask: number, distance: number): Clusters {
  const { box, count } = model;
  const { species, x, y, z } = model.particle;
  const columns = [x, y, z];
  const search = model.neighbours();
  const chosen = species.reduce((sum, each) => sum + ((mask >> each) & 1), 0);
  const members = new Int32Array(chosen);
  const positions = new Float64Array(3 * chosen);
  const entries = new Int32Array(count).fill(UNSEEN);
  const [starts, wraps]: number[][] = [[0], []];
  let end = 0;

  /** Returns a bit for each axis along which a particle that is in the cluster already is reached at another image. */
  const reach = (particle: number, from: number): number => {
    const isNew = entries[particle] === UNSEEN;
    if (isNew) {
      entries[particle] = end;
      members[end++] = particle;
    }
    let wrapped = 0;
    for (let axis = 0; axis < 3; axis++) {
      const origin = positions[3 * from + axis];
      const position = origin + box.nearestImage(axis, columns[axis][particle] - origin);
      if (isNew) positions[3 * entries[particle] + axis] = position;
      else if (Math.abs(position - positions[3 * entries[particle] + axis]) > box.size[axis] / 2) wrapped |= 1 << axis;
    }
    return wrapped;
  };

  for (let seed = 0; seed < count; seed++) {
    if (!((mask >> species[seed]) & 1) || entries[seed] !== UNSEEN) continue;
    let wrapped = 0;
    reach(seed, end);
    for (let entry = entries[seed]; entry < end; entry++) {
      const found = search.neighboursOf(members[entry], distance, mask);
      for (let nth = 0; nth < found; nth++) wrapped |= reach(search.found.index[nth], entry);
    }
    starts.push(end);
    wraps.push(wrapped);
  }
  return { count: wraps.length, starts, members, positions, wraps };
}
