import { type ReplaySummary, type RerunOptions, replayRun } from '../../engine/run/replay.js';
import { type ContinueOptions, resumeRun } from '../../engine/run/resume.js';
import { type StartOptions, startRun } from '../../engine/run/start.js';
import type { Summary } from '../../engine/run/summary.js';
import { findScenario, type ScenarioInput } from './built-ins.js';
import { catalogWith, type Extensions } from './catalog.js';

export interface RunOptions extends StartOptions, Extensions {}
export interface ResumeOptions extends ContinueOptions, Extensions {}
export interface ReplayOptions extends RerunOptions, Extensions {}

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
