import type { SystemDefinition } from '../../engine/schedule/system.js';
import { fieldDroplets } from '../droplets/on-grid.js';
import { cahnHilliard } from './cahn-hilliard/cahn-hilliard.js';
import { equilibriumPhases, linearStability } from './cahn-hilliard/theory.js';
import { densityGradient } from './density-gradient/density-gradient.js';
import { dynamicBoundary } from './dynamic-boundary/dynamic-boundary.js';
import { fieldEvaporation } from './evaporation.js';
import { interdiffusion } from './interdiffusion/interdiffusion.js';
import { kac } from './kac.js';
import { bands, solRipening } from './liesegang/bands.js';
import { liesegang } from './liesegang/liesegang.js';
import { diffusionPath, fieldProfile } from './observers/lines.js';
import { fieldSnapshot } from './observers/snapshot.js';
import { fieldDomainSize, fieldStructureFactor } from './observers/structure.js';
import { extremes, fieldFractions } from './observers/totals.js';
import { previousFields } from './previous-run.js';
import { mixture, noise, setFields } from './starts.js';

/** The starts, the solvers and the observers of fields. */
export const FIELD_SYSTEMS: SystemDefinition[] = [
  ...[mixture, setFields, noise, previousFields],
  ...[kac, cahnHilliard, dynamicBoundary, interdiffusion, liesegang, densityGradient, fieldEvaporation],
  ...[
    fieldFractions,
    extremes,
    fieldProfile,
    diffusionPath,
    fieldDomainSize,
    fieldStructureFactor,
    fieldDroplets,
    fieldSnapshot,
  ],
  ...[equilibriumPhases, linearStability, bands, solRipening],
];
