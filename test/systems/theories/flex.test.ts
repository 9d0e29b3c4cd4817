import { expect, test } from 'vitest';
import { scaledBesselK } from '../../../engine/numerics/bessel.js';
import { runInMemory } from '../../../tools/library/in-memory.js';

const flex = async (set) => (await runInMemory('flex-theory', { set })).series;

test('K₀ and K₁ have their tabulated values, and their limits', () => {
  expect(scaledBesselK(0, 1) / Math.E).toBeCloseTo(0.4210244382407083, 14);
  expect(scaledBesselK(1, 1) / Math.E).toBeCloseTo(0.6019072301972346, 14);
  expect(scaledBesselK(1, 1e-6) * 1e-6).toBeCloseTo(1, 5);
  expect(scaledBesselK(1, 1e4) / scaledBesselK(0, 1e4)).toBeCloseTo(1 + 1 / 2e4 - 1 / 8e8, 11);
});

test.each([
  { deltaMu: 2, mobility: 100, radius: 8.46, tension: 0.8 },
  { deltaMu: -4, mobility: 1e4, radius: 12, tension: 1.2, vapourDensity: 0.02 },
  { deltaMu: 6, mobility: 6, radius: 0, tension: 1, bond: -2.5, drivenRate: 0.3 },
])('the solution for %j meets every equation of the theory, and can be solved backwards', async (set) => {
  const { deltaMu, mobility, radius, tension, bond = -2.95, drivenRate = 1, vapourDensity = 0.05 } = set;
  const series = await flex(set);
  const [deltaF, xi, far] = ['deltaF', 'xi', 'farBonding'].map((name) => series.last(name));
  const [{ bondingDensity: near, inertDensity, bondingFlux }] = series.lastRows('profiles');
  const D = mobility / 4;
  const up = (n) => 1 + drivenRate * Math.min(1, Math.exp(-deltaF - bond * n - deltaMu));
  const down = (n) => Math.exp(deltaF + bond * n) + drivenRate * Math.min(1, Math.exp(deltaF + bond * n + deltaMu));
  const weights = [0.36415, 0.27168, 0.36417];
  let [flux, occupied] = [0, 0];
  for (const { neighbours: n, condensing, other } of series.lastRows('interface-populations')) {
    const [v, u] = [1 - near - inertDensity, 1 - condensing - other];
    const bondingOut = D * (condensing * Math.exp(bond * n) * v - near * u);
    expect(other * up(n) - condensing * down(n)).toBeCloseTo(bondingOut, 9);
    expect(D * (other * v - inertDensity * u)).toBeCloseTo(-bondingOut, 9);
    flux += weights[n - 1] * bondingOut;
    occupied += weights[n - 1] * condensing;
  }
  const bessel = radius ? scaledBesselK(1, radius / xi) / scaledBesselK(0, radius / xi) : 1;
  expect([flux, bondingFlux]).toEqual(Array(2).fill(expect.closeTo((D / xi) * (near - far) * bessel, 9)));
  expect(Math.log(occupied / (1 - occupied))).toBeCloseTo(radius && tension / radius, 9);
  expect([far / (vapourDensity - far), xi]).toEqual(
    [up(0) / down(0), Math.sqrt(D / (up(0) + down(0)))].map((value) => expect.closeTo(value, 9)),
  );
  expect((await flex({ ...set, solveFor: 'vapourDensity', deltaF })).last('vapourDensity')).toBeCloseTo(
    vapourDensity,
    10,
  );
});

test('the fit finds the tension that made its data', async () => {
  const deltaF = (await flex({})).last('deltaF');
  const radii = [8, 12, 25];
  const densities = [];
  for (const radius of radii)
    densities.push((await flex({ solveFor: 'vapourDensity', deltaF, radius, tension: 0.73 })).last('vapourDensity'));
  const fitted = await flex({ radii, densities });
  expect(fitted.last('fittedTension')).toBeCloseTo(0.73, 6);
  expect(fitted.lastRows('size-scaling').find((row) => row.inverseRadius === 1 / 8).logDensityRatio).toBeCloseTo(
    Math.log(densities[0] / 0.05),
    6,
  );
});

test.each([
  [{ solveFor: 'vapourDensity', deltaF: 80 }, 'no coexistence'],
  [{ radii: [8, 9], densities: [0.06] }, 'Give one for each of the 2 radii'],
  [{ vapourDensity: 0 }, 'must be more than 0'],
])('%j is refused', async (set, message) => {
  await expect(flex(set)).rejects.toThrow(message);
});
