import { InputError, type KeyPath } from '../../engine/errors.js';
import type { Box } from '../../engine/space/box.js';
import { AXES, byAxis, type Triple } from '../../engine/space/geometry.js';
import type { SpeciesList } from '../species.js';
import type { TrapSection } from './sections.js';

/** U = k (r − radius)²/2 beyond its radius, with r to the nearest image of its centre. */
export interface Trap {
  readonly stiffness: number;
  readonly center: Triple;
  readonly radius: number;
  /** 1 for each axis along which r is measured, or else 0. */
  readonly along: Triple;
  /** The species that it holds. */
  readonly mask: number;
}

/** A point as a scenario gives it. By default, the middle of the box. */
export function readPoint(box: Box, written: readonly number[] | undefined, ...key: KeyPath): Triple {
  if (!written) return box.center;
  if (written.length !== box.dimensions) throw new InputError(`Give ${box.dimensions} coordinates.`, key);
  const point = byAxis((axis) => written[axis] ?? 0);
  if (!box.contains(point))
    throw new InputError(
      `[${written.join(', ')}] is outside the walls. Coordinates run from 0 to the length of the box.`,
      key,
    );
  return point;
}

export function readTrap(
  { stiffness, center, radius, axes, species: held }: TrapSection,
  box: Box,
  species: SpeciesList,
): Trap {
  if (box.dimensions === 2 && axes?.includes('z')) throw new InputError('This box has no z axis.', ['axes']);
  return {
    stiffness,
    radius,
    center: readPoint(box, center, 'center'),
    along: byAxis((axis) => Number(axes?.includes(AXES[axis]) ?? true)),
    mask: species.maskOf(held, 'species'),
  };
}

export function trapEnergy({ stiffness, center, radius, along }: Trap, box: Box, place: Triple): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = box.nearestImage(axis, place[axis] - center[axis]);
    squared += along[axis] * gap * gap;
  }
  const stretch = Math.max(0, Math.sqrt(squared) - radius);
  return 0.5 * stiffness * stretch * stretch;
}
