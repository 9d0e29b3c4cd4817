import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packageFile } from '../engine/package.js';
import { scratch } from './support/files.js';
import { blocks } from './support/manual.js';
import { followTutorial } from './support/tutorial.js';

test.each(blocks('sh').filter(([, code]) => code.startsWith('ripen') && !/slurm|my-run/.test(code)))(
  'the commands in %s run',
  (_, code) => {
    const script = `ripen() { "$NODE" "$MAIN" "$@"; }\n${code}`;
    const env = { NODE: process.execPath, MAIN: packageFile('dist/bundle/ripen.js') };
    expect(
      execFileSync('/bin/sh', ['-ec', script], { cwd: scratch()(), env, encoding: 'utf8', stdio: 'pipe' }),
    ).toContain('finished');
  },
);

test('the tutorial leads to its table, its report and its exports', () => {
  followTutorial(scratch()(), `"${process.execPath}" "${packageFile('dist/bundle/ripen.js')}"`);
});
