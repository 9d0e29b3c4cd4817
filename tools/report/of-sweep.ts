import { basename, resolve } from 'node:path';
import { stringify } from 'yaml';
import { RIPEN_VERSION } from '../../engine/package.js';
import type { Declared } from '../sweep/collect.js';
import { cellOf, type Plan } from '../sweep/plan.js';
import { describeCounts, type SweepSummary } from '../sweep/status.js';
import type { Content } from './content.js';
import { parameterTable } from './of-run.js';
import { MOST_ROWS, SweepFigures } from './sweep-figures.js';

export function sweepContent(plan: Plan, summary: SweepSummary, declared: Declared): Content {
  const { scenario, vary, replicas, fork } = plan.manifest;
  const sweep = new SweepFigures(plan, declared);
  const failures = summary.failures.slice(0, MOST_ROWS).map(({ directory, error }) => [directory, error]);
  const varied = Object.fromEntries(
    Object.entries(vary).map(([name, values]) => [name, values.map(cellOf).join(', ')]),
  );
  const provenance = [
    ['Ripen', RIPEN_VERSION],
    ['seed', String(scenario.seed)],
    ['replicas', String(replicas)],
    ...(fork ? [['forked from the state', fork.stateHash]] : []),
  ];
  return {
    title: scenario.name ?? basename(resolve(plan.directory)),
    description: scenario.description,
    status: `A sweep: ${describeCounts(summary)}. Error bars are standard errors across replicas`,
    warnings:
      failures.length > 0 ? [`${summary.failures.length} runs failed, and are left out. They are listed below.`] : [],
    sections: [
      { title: 'Against the parameters', figures: sweep.againstParameters() },
      { title: 'Against time', figures: sweep.againstTime() },
      { title: 'Profiles, spectra and distributions', figures: sweep.ofTables() },
    ],
    tables: [
      sweep.results(),
      { title: 'Failed runs', header: ['run', 'error'], rows: failures },
      parameterTable(scenario.parameters, varied),
      { title: 'Provenance', header: [], rows: provenance },
    ],
    scenario: stringify(scenario, { lineWidth: 120, aliasDuplicateObjects: false }),
  };
}
