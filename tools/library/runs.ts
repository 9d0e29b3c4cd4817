import { z } from 'zod';
import { checkOptions } from '../../engine/run/drive.js';
import { type ReplaySummary, type RerunOptions, replayRun } from '../../engine/run/replay.js';
import { type ContinueOptions, resumeRun } from '../../engine/run/resume.js';
import { type StartOptions, startRun } from '../../engine/run/start.js';
import type { Summary } from '../../engine/run/summary.js';
import type { Overrides } from '../../engine/scenario/document.js';
import { IMPORT_FORMATS } from '../formats/import/readers.js';
import { type TrajectoryOptions, trajectoryScenario } from '../formats/import/scenario.js';
import { findScenario, type ScenarioInput } from './built-ins.js';
import { catalogWith, type Extensions } from './catalog.js';

export interface RunOptions extends StartOptions, Extensions {}
export interface ResumeOptions extends ContinueOptions, Extensions {}
export interface ReplayOptions extends RerunOptions, Extensions {}
export interface ImportOptions extends Omit<RunOptions, keyof Overrides>, TrajectoryOptions {}

/** Runs a scenario into a new run directory. */
export async function run(scenario: ScenarioInput, options: RunOptions = {}): Promise<Summary> {
  return startRun(findScenario(scenario), catalogWith(options), options);
}

/** Continues a run from its newest good checkpoint. */
export function resume(directory: string, options: ResumeOptions = {}): Promise<Summary> {
  return resumeRun(directory, catalogWith(options), options);
}

/** Simulates a stretch of a run again, to observe it anew or to verify it. */
export function replay(directory: string, options: ReplayOptions = {}): Promise<ReplaySummary> {
  return replayRun(directory, catalogWith(options), options);
}

/** Plays another program's trajectory to some observers, into a new run directory. */
export async function importRun(file: string, options: ImportOptions = {}): Promise<Summary> {
  checkOptions(options, {
    stepLength: z.number().positive(),
    dimensions: z.int().min(2).max(3),
    format: z.enum(IMPORT_FORMATS),
  });
  return startRun(
    { content: trajectoryScenario(file, options), name: `The scenario for ${file}` },
    catalogWith(options),
    options,
  );
}
