// Ripen's library. Whatever is exported here stays in every later release.
export { z } from 'zod';
export { InputError } from '../../engine/errors.js';
export type { Progress } from '../../engine/run/drive.js';
export type { ReplaySummary } from '../../engine/run/replay.js';
export { inspect, type Summary } from '../../engine/run/summary.js';
export {
  defineSystem,
  type Sample,
  type System,
  type SystemContext,
  type SystemDefinition,
} from '../../engine/schedule/system.js';
export { type Frame, readFrames } from '../../engine/storage/trajectory.js';
export { lattice } from '../../systems/lattice/lattice.js';
export { particles } from '../../systems/particles/particles.js';
export { type Exported, type ExportOptions, exportRun } from '../formats/export/export.js';
export { type ReportOptions, report } from '../report/report.js';
export type { SweepSummary } from '../sweep/status.js';
export { type SweepOptions, sweep } from '../sweep/sweep.js';
export { type CheckResult, type ValidateOptions, validate } from '../validate/validate.js';
export { type BuiltIn, init, list } from './built-ins.js';
export {
  type ImportOptions,
  importRun,
  type ReplayOptions,
  type ResumeOptions,
  type RunOptions,
  replay,
  resume,
  run,
} from './runs.js';
