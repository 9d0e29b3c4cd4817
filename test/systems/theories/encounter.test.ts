import { expect, test } from 'vitest';
import { encounterTime } from '../../../systems/theories/five-state.js';
import { run } from '../../../tools/library/index.js';
import { scratch } from '../../support/files.js';
import { fluid } from '../../support/particles.js';

const USUAL = {
  droplets: 4,
  dropletVolume: 200,
  volume: 40_000,
  diffusionInside: 0.05,
  diffusionOutside: 0.8,
  residenceTime: 300,
  entryTime: 400,
  radius: 1,
};

/** The late decay time of the master equation, integrated from "both out". */
function integrated({
  droplets: n,
  dropletVolume,
  volume,
  diffusionInside,
  diffusionOutside,
  residenceTime: stay,
  entryTime: enter,
  radius,
}) {
  const [inside, outside] = [
    (8 * Math.PI * diffusionInside * radius) / dropletVolume,
    (8 * Math.PI * diffusionOutside * radius) / (volume - n * dropletVolume),
  ];
  let [apart, together, mixed, out, kept] = [0, 0, 0, 1, 1];
  for (let step = 0; step < 100_000; step++) {
    const next = [
      apart - (2 * apart) / stay + ((n - 1) * mixed) / enter,
      together - (2 / stay + inside) * together + mixed / enter,
      mixed + (n * (2 * out - mixed)) / enter + (2 * apart + 2 * together - mixed) / stay,
      out - ((2 * n) / enter + outside) * out + mixed / stay,
    ];
    kept = next.reduce((sum, share) => sum + share);
    [apart, together, mixed, out] = next.map((share) => share / kept);
  }
  return 1 / (1 - kept);
}

test.each([
  {},
  { droplets: 1, residenceTime: 1e5, entryTime: 50 },
  { droplets: 7.5, residenceTime: 10 },
  { diffusionInside: 0.001, radius: 2 },
])('with %j it is the slowest decay of the master equation', (changes) => {
  expect(encounterTime({ ...USUAL, ...changes }) / integrated({ ...USUAL, ...changes })).toBeCloseTo(1, 8);
});

test("with no droplets, or all in one, it is Smoluchowski's time", () => {
  expect(encounterTime({ ...USUAL, droplets: 0 })).toBeCloseTo(40_000 / (8 * Math.PI * 0.8), 9);
  expect(encounterTime({ ...USUAL, droplets: 1e-9 })).toBeCloseTo(40_000 / (8 * Math.PI * 0.8), 3);
  expect(encounterTime({ ...USUAL, droplets: 1, residenceTime: 1e12, entryTime: 1 })).toBeCloseTo(
    200 / (8 * Math.PI * 0.05),
    3,
  );
});

test('it takes its inputs from a finished run, and shows what that measured', async () => {
  const path = scratch();
  const criterion = { species: 'B', minSize: 8 };
  const scenario = fluid({
    space: { box: [10, 11, 12] },
    pairs: { 'B-B': { potential: 'lennard-jones', epsilon: 1.2 } },
    initial: [{ droplet: { counts: { B: 80 } } }],
    sample: { every: 0.1 },
    observe: [
      { droplets: criterion },
      { residence: criterion },
      { 'droplet-diffusion': { ...criterion, windows: [0.1, 0.2] } },
      'encounters',
    ],
    until: 3,
  });
  const { values, averages } = await run(scenario, { out: path('run') });
  const inputs = {
    droplets: averages.dropletCount.mean,
    dropletVolume: averages.dropletVolume.mean,
    diffusionInside: values.diffusionCore,
    diffusionOutside: values.diffusionOutside,
    residenceTime: values.residenceTime,
    entryTime: values.entryTime,
  };
  expect((await run('encounter-theory', { set: { run: path('run') }, out: path('theory') })).values).toMatchObject({
    ...inputs,
    encounterTime: encounterTime({ ...inputs, volume: 1320, radius: 1 }),
    measuredEncounterTime: values.encounterTime,
  });
  expect(values.encounterTime).toBeGreaterThan(0);

  await run(fluid(), { out: path('bare') });
  await expect(run('encounter-theory', { set: { run: path('bare') }, out: path('no') })).rejects.toThrow(
    'did not record dropletCount. Give it the observer "droplets"',
  );
  await expect(run('encounter-theory', { set: { droplets: 300 }, out: path('no') })).rejects.toThrow(
    'would fill the box',
  );
});
