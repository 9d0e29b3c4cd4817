import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { packageFile } from '../../engine/package.js';

/** Starts the built command. The first argument is split at spaces; a last one may be { cwd }. */
export function start(commandLine, ...more) {
  const { cwd } = typeof more.at(-1) === 'object' ? more.pop() : {};
  const child = spawn(process.execPath, [packageFile('dist/bundle/ripen.js'), ...commandLine.split(' '), ...more], {
    cwd,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (text) => {
      output[name] += text;
    });
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return { child, ended };
}

export function ripen(commandLine, ...more) {
  return start(commandLine, ...more).ended;
}

/** The JSON that a successful command prints. */
export async function ripenJson(commandLine, ...more) {
  const { status, stdout, stderr } = await ripen(commandLine.replace(/^\w+/, '$& --json'), ...more);
  if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}${stdout}`);
  return JSON.parse(stdout);
}

export async function eventually(condition) {
  while (!condition()) await sleep(20);
}
