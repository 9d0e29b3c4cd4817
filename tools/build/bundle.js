// Joins the compiled command and library into a few files, because loading hundreds of modules would double start-up.
import { chmodSync, copyFileSync, readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

/** The dependencies that come as many modules. The others are loaded from where they are installed. */
const INCLUDED = ['yaml', 'zod'];

const dependencies = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);

buildSync({
  entryPoints: { ripen: 'dist/tools/cli/main.js', index: 'dist/tools/library/index.js' },
  outdir: 'dist/bundle',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  external: ['node:*', ...dependencies.filter((name) => !INCLUDED.includes(name))],
});
for (const name of INCLUDED) copyFileSync(`node_modules/${name}/LICENSE`, `dist/bundle/LICENSE-${name}`);
chmodSync('dist/bundle/ripen.js', 0o755);
