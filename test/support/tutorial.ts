import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { packageFile } from '../../engine/package.js';
import { readTable } from './files.js';

export const TUTORIAL = 'docs/tutorial.md';

/** Saves each scenario of the tutorial under the name in its first line, and runs its commands, after the installation, in order. */
export function followTutorial(cwd, command) {
  const blocks = [...fs.readFileSync(packageFile(TUTORIAL), 'utf8').matchAll(/```(sh|yaml)\n(.*?)```/gs)];
  for (const [, language, code] of blocks.slice(1)) {
    if (language === 'yaml') fs.writeFileSync(join(cwd, /^# (\S+)/.exec(code)[1]), code);
    else execFileSync('/bin/sh', ['-ec', code.replaceAll('npx ripen', command)], { cwd, stdio: 'pipe' });
  }
  const made = ['first/report.html', 'fuel/report.html', 'film/report.html', 'emulsion.gif', 'emulsion.xyz'];
  expect(made.filter((file) => !fs.existsSync(join(cwd, file)))).toEqual([]);

  // What the text says that the table shows.
  const averagesOf = (observable) =>
    readTable(join(cwd, 'fuel'), 'results').filter(
      (row) => row.observable === observable && row.statistic === 'average',
    );
  const [sizes, rates] = [averagesOf('largestDroplet'), averagesOf('entropyProductionRate')];
  expect(sizes.map(({ replicas }) => replicas)).toEqual([6, 6, 6, 6]);
  expect(sizes[0].mean - sizes[3].mean).toBeGreaterThan(4 * Math.hypot(sizes[0].error, sizes[3].error));
  expect(rates[3].mean).toBeGreaterThan(4 * rates[3].error);
}
