// The report, in a real browser that is offline.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { decode } from 'fast-png';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { report, run, sweep } from '../../tools/library/index.js';
import { framesOf, SPACES } from '../support/exchange.js';
import { scratch } from '../support/files.js';
import { mixture } from '../support/scenarios.js';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const COLORED = { S0: { color: '#ff0000' }, S1: { color: '#00ff00' }, S2: { color: '#0000ff' } };

let browser = null;
beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath, args: QUIET });
});
afterAll(() => browser?.close());

/** The test fails if the page has an error, or asks for anything. */
async function open(file) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1400, height: 1000 } });
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => trouble.push(message.text()));
  page.on('request', (request) => /^(file|data|blob):/.test(request.url()) || trouble.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(pathToFileURL(file).href);
  await page.locator('main').waitFor();
  return page;
}

async function openRun(scenario, options) {
  const out = scratch()('run');
  await run(scenario, { out, ...options });
  return { page: await open(report(out)), out };
}

async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
}

/** The picture that the player saves, as a function from fractions of its sides to a colour. */
async function pictureOf(page) {
  const { width, height, data, channels } = decode(
    (await saved(page, page.getByRole('figure', { name: 'Trajectory' }).getByText('PNG'))).bytes,
  );
  return (x, y) => [
    ...data.subarray(channels * (Math.floor(y * height) * width + Math.floor(x * width))).subarray(0, 3),
  ];
}

async function seek(page, place, time) {
  await page.getByLabel('Time', { exact: true }).fill(String(place));
  await page.getByText(`t = ${time}`, { exact: true }).first().waitFor();
}

const canvasOf = (page) => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());

test('the player shows the frame and the slice that are chosen', async () => {
  const { page, out } = await openRun({ ...SPACES.cubic, species: COLORED });
  const frames = framesOf(out);
  const expectSlice = async (frame, [columns, rows], siteAt) => {
    const picture = await pictureOf(page);
    const cells = Array.from({ length: columns * rows }, (_, cell) => [cell % columns, Math.floor(cell / columns)]);
    expect(cells.map(([column, row]) => picture((column + 0.5) / columns, (row + 0.5) / rows).indexOf(255))).toEqual(
      cells.map((cell) => frames[frame].species[siteAt(...cell)]),
    );
  };
  await seek(page, 1, 2);
  await expectSlice(1, [5, 4], (x, y) => x + 5 * y + 20);
  await page.getByLabel('Slice across').selectOption('slice across x');
  await page.getByLabel('Slice', { exact: true }).fill('4');
  await seek(page, 3, 6);
  await expectSlice(3, [4, 3], (y, z) => 4 + 5 * y + 20 * z);
  await page.getByRole('button', { name: 'play' }).click();
  await page.getByText('t = 4', { exact: true }).waitFor();
});

test('each droplet has a colour of its own', async () => {
  const initial = [
    [3, 3],
    [11, 11],
  ].map((center) => ({ disc: { species: 'B', radius: 2, center } }));
  const { page } = await openRun(mixture({ initial, until: 0 }));
  await seek(page, 0, 0);
  const colours = async () => {
    const picture = await pictureOf(page);
    return new Set(
      [
        [3, 3],
        [4, 3],
        [11, 11],
        [3, 11],
      ].map(([x, y]) => String(picture((x + 0.5) / 16, (y + 0.5) / 16))),
    ).size;
  };
  expect(await colours()).toBe(2);
  await page.getByLabel('Colour by').selectOption('colour by droplet');
  expect(await colours()).toBe(3);
});

test('particles turn when dragged, and a species can be hidden', async () => {
  const { page } = await openRun(SPACES.box);
  await seek(page, 3, 0.3);
  const seen = [await canvasOf(page)];
  await page.locator('canvas').hover();
  await page.mouse.down();
  await page.mouse.move(500, 300, { steps: 3 });
  await page.mouse.up();
  seen.push(await canvasOf(page));
  for (const _ of ['hide', 'show']) {
    await page.getByRole('button', { name: 'solvent' }).click();
    seen.push(await canvasOf(page));
  }
  expect([new Set(seen).size, seen[3] === seen[1]]).toEqual([3, true]);
});

test('a plot zooms, takes logarithmic axes, and saves as SVG and PNG', async () => {
  const { page } = await openRun(mixture({ sample: { every: 1 }, until: 1000 }));
  const figure = page.getByRole('figure', { name: 'energyPerSite' });
  const ticks = () => figure.locator('[aria-label="x-axis tick label"] text').allTextContents();
  expect(await ticks()).toEqual(['0', '200', '400', '600', '800', '1000']);

  await figure.locator('svg').scrollIntoViewIfNeeded();
  const [from, to] = await Promise.all(
    ['200', '400'].map((text) => figure.locator('[aria-label="x-axis tick label"]').getByText(text).boundingBox()),
  );
  await page.mouse.move(from.x + from.width / 2, from.y - 150);
  await page.mouse.down();
  await page.mouse.move(to.x + to.width / 2, to.y - 20, { steps: 3 });
  await page.mouse.up();
  const zoomed = (await ticks()).map(Number);
  expect([zoomed.length > 2, Math.min(...zoomed) >= 195, Math.max(...zoomed) <= 405]).toEqual([true, true, true]);

  await figure.getByText('log x').click();
  expect(await ticks()).toEqual(['10⁰', '10¹', '10²', '10³']);
  const svg = await saved(page, figure.getByText('SVG'));
  const texts = await page.evaluate(
    (text) =>
      [...new DOMParser().parseFromString(text, 'image/svg+xml').querySelectorAll('text')].map(
        (node) => node.textContent,
      ),
    String(svg.bytes),
  );
  expect([svg.name, texts]).toEqual([
    'energyPerSite.svg',
    expect.arrayContaining(['time (sweeps)', '10³', 'average ± standard error']),
  ]);
  const { width, data } = decode((await saved(page, figure.getByText('PNG'))).bytes);
  const curve = data.filter((red, at) => at % 4 === 0 && red === 0 && data[at + 1] === 0x72 && data[at + 2] === 0xb2);
  expect([width, curve.length > 1000]).toEqual([2240, true]);
});

test('profiles, spectra, sizes and the lineage of a driven droplet are all drawn', async () => {
  const { page } = await openRun('driven-droplet', { set: { relax: 50, size: 50, vapour: 120 }, until: 300 });
  for (const name of ['profiles', 'capillary-spectrum', 'droplet-sizes', 'droplet-growth', 'droplets', 'lineage']) {
    const figure = page.getByRole('figure', { name, exact: true });
    for (let plot = (await figure.locator('option').count()) - 1; plot >= 0; plot--) {
      if (await figure.locator('select').isVisible()) await figure.locator('select').selectOption({ index: plot });
      expect(await figure.locator('[aria-label="line"] path').count(), name).toBeGreaterThan(0);
    }
  }
});

test('a sweep has error bars, and text from its scenario stays text', async () => {
  const attack = '</script></title><img src=x onerror="document.body.remove()"><b>&amp;';
  const parameters = { beta: { value: 1, unit: attack, description: attack }, label: 'plain' };
  const out = scratch()('sweep');
  await sweep(mixture({ name: attack, description: attack, parameters, beta: 'beta' }), {
    out,
    vary: { beta: [0.2, 1, 3], label: [`'${attack}'`] },
    replicas: 2,
  });
  for (const file of [`${out}/report.html`, report(`${out}/runs/${fs.readdirSync(`${out}/runs`)[0]}/1`)]) {
    const page = await open(file);
    expect([await page.title(), await page.locator('h1').textContent(), await page.locator('img, b').count()]).toEqual([
      `${attack} · Ripen`,
      attack,
      0,
    ]);
    expect(await page.locator('pre').textContent()).toContain('onerror');
    if (file.includes('/runs/')) continue;
    const figure = page.getByRole('figure', { name: 'energyPerSite' }).first();
    expect(await figure.locator('[aria-label="rule"] line').count()).toBe(3);
    expect(await figure.locator('[aria-label="x-axis label"]').textContent()).toBe(`beta (${attack})`);
  }
});

test.each([
  ['thin-membrane-curvature', { resolution: 12 }, 'canvas'],
  ['membrane-casting', { cells: 12, interface: 'held' }, 'text=binodal'],
  ['ternary-cahn-hilliard', { cells: 12, duration: 100 }, 'canvas'],
])('the report of %s is drawn', async (name, set, part) => {
  const { directory } = await run(name, { set, out: scratch()('run') });
  const page = await open(report(directory));
  expect(await page.locator(part).count()).toBeGreaterThan(0);
});
