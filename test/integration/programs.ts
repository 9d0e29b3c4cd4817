import { execFileSync, spawnSync } from 'node:child_process';

/** Debian's own, which is the one that sees its python3 packages. */
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

/** Runs a script with `args` as its arguments, and returns what it leaves in `result`. */
export function python(script, ...args) {
  const wrapped = `import json, sys, numpy as np\nargs = sys.argv[1:]\nresult = None\n${script}\nprint(json.dumps(result, default=lambda value: value.tolist()))`;
  return JSON.parse(execFileSync(PYTHON, ['-c', wrapped, ...args], { encoding: 'utf8' }));
}

/** One process, with Open MPI kept off the network. */
export function lammps(cwd, input) {
  const env = {
    ...process.env,
    OMPI_MCA_btl: 'self',
    OMPI_MCA_oob_tcp_if_include: 'lo',
    OMPI_MCA_ess_singleton_isolated: '1',
  };
  const { status, stdout, error } = spawnSync('lmp', ['-log', 'none'], { cwd, input, env, encoding: 'utf8' });
  if (status !== 0) throw error ?? new Error(stdout);
  return stdout;
}
