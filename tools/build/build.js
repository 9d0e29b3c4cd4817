// Brings a checkout up to date: installs the dependencies and compiles into dist/, each only if its inputs changed.
// It runs before anything is installed, so it is plain JavaScript and imports only Node's own modules.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

/** Standard output stays clear for the command that follows the build. */
const toStandardError = { stdio: [0, 2, 2] };

const sources = ['engine', 'systems', 'tools']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, String(file))))
  .filter((file) => /\.([jt]s|css)$/.test(file))
  .sort();

/**
 * @param {string} stamp The file that remembers the inputs of the last success.
 * @param {string[]} inputs
 * @param {() => void} work
 */
function whenChanged(stamp, inputs, work) {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  work();
  writeFileSync(stamp, digest);
}

/** @param {string[]} command A script and its arguments. */
function node(...command) {
  execFileSync(process.execPath, command, toStandardError);
}

/**
 * Each `kernel/index.ts` is AssemblyScript, and becomes a `kernel.wasm` that works on the world's shared memory.
 * @param {string} entry
 */
function compileKernel(entry) {
  node(
    'node_modules/assemblyscript/bin/asc.js',
    entry,
    ...['--outFile', join('dist', `${dirname(entry)}.wasm`)],
    ...['--optimizeLevel', '3', '--noAssert', '--disableWarning', '112', '--runtime', 'stub', '--use', 'abort='],
    ...['--enable', 'simd,threads', '--importMemory', '--sharedMemory', '--maximumMemory', '65536'],
  );
}

function install() {
  console.error('Installing dependencies');
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', toStandardError);
}

function compile() {
  console.error('Building');
  rmSync('dist', { recursive: true, force: true });
  node('node_modules/typescript/bin/tsc');
  sources
    .filter((file) => basename(file) === 'index.ts' && basename(dirname(file)) === 'kernel')
    .forEach(compileKernel);
  node('dist/tools/library/write-schema.js', 'dist/scenario.schema.json');
  node('tools/build/bundle.js');
}

// As npm's `prepare` step, this script follows an install that has just finished.
const justInstalled = process.env.npm_lifecycle_event === 'prepare' && existsSync('node_modules/typescript');
whenChanged('node_modules/.ripen-installed', ['package-lock.json'], justInstalled ? () => {} : install);
whenChanged('dist/.built', [...sources, 'tsconfig.json', 'package-lock.json'], compile);
