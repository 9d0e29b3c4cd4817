// Joins the compiled command and library into a few files, because loading hundreds of modules would double start-up; and the
// report's page into the script and the style that every report holds.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, buildSync } from 'esbuild';

/** The dependencies that come as many modules. The others are loaded from where they are installed. */
const INCLUDED = ['yaml', 'zod', 'fast-png', 'fflate', 'iobuffer'];

const dependencies = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);

/** Zod's messages in other languages would be a sixth of the bundle. @type {import('esbuild').Plugin} */
const englishOnly = {
  name: 'english-only',
  setup: (bundler) =>
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};
await build({
  entryPoints: { ripen: 'dist/tools/cli/main.js', index: 'dist/tools/library/index.js' },
  outdir: 'dist/bundle',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  lineLimit: 200,
  plugins: [englishOnly],
  external: ['node:*', ...dependencies.filter((name) => !INCLUDED.includes(name))],
});
for (const name of INCLUDED) copyFileSync(`node_modules/${name}/LICENSE`, `dist/bundle/LICENSE-${name}`);
chmodSync('dist/bundle/ripen.js', 0o755);

const page = buildSync({
  entryPoints: { page: 'tools/report/page/main.ts' },
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  target: 'es2022',
});
const [{ inputs }] = Object.values(page.metafile.outputs);
const used = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
const packages = new Set(used.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
const licences = new Set([...packages].map((folder) => readFileSync(`${folder}/LICENSE`, 'utf8').replaceAll('\r', '')));
mkdirSync('dist/report');
writeFileSync(
  'dist/report/page.js',
  `${page.outputFiles[0].text}/* Holds Observable Plot and parts of D3.\n\n${[...licences].join('\n')}*/`,
);
copyFileSync('tools/report/page/page.css', 'dist/report/page.css');
