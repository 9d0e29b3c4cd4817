import type { SystemDefinition } from '../../engine/schedule/system.js';
import { crystallizer } from '../populations/crystallizer/crystallizer.js';
import { materialPoint } from '../populations/hardening/material-point.js';
import { polycrystal } from '../populations/hardening/polycrystal.js';
import { dislocationLoops } from '../populations/loops.js';
import { sizeDistribution } from '../populations/sizes.js';
import { wetCasting } from './casting/casting.js';
import { crystalFilm } from './crystal-film.js';
import { cylinderApproximation } from './cylinder.js';
import { dissolution, dissolutionFilm } from './dissolution/dissolution.js';
import { foaming } from './foaming/foaming.js';
import { mixedMode } from './mixed-mode.js';
import { nitridingReduction } from './nitriding.js';
import { movingBoundary } from './phases/moving-boundary.js';

/** The models with moving boundaries, their closed forms and reductions, and the populations. */
export const GROWTH_SYSTEMS: SystemDefinition[] = [
  ...[movingBoundary, dissolutionFilm, crystalFilm, wetCasting, foaming],
  ...[cylinderApproximation, mixedMode, nitridingReduction, dissolution],
  ...[crystallizer, dislocationLoops, materialPoint, polycrystal, sizeDistribution],
];
