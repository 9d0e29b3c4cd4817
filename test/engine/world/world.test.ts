import { Not } from 'bitecs';
import { expect, test } from 'vitest';
import { World } from '../../../engine/world/world.js';

test('a query finds the sites, under the ids that index their columns', () => {
  const world = new World();
  world.createSites([2, 3]);
  const site = world.addComponent('site', { species: 'uint8' });
  const age = world.addComponent('age', { sweeps: 'float64' });
  expect([...world.query([site, age])].sort()).toEqual([...site.species.keys()]);
  expect(world.query([site, Not(age)])).toHaveLength(0);
});

test('sites that nobody queries cost only their columns', () => {
  const before = process.memoryUsage().heapUsed;
  const world = new World();
  world.createSites([16_384, 16_384]);
  expect(world.addComponent('site', { species: 'uint8' }).species).toHaveLength(16_384 ** 2);
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(2 ** 24);
});

test('columns stay valid and shared as the memory grows', () => {
  const { memory } = new World();
  const early = memory.store('int32', [1, 2, 3]);
  memory.allocate('uint8', 2 ** 24);
  early[1] = 7;
  expect([...new Int32Array(memory.wasm.buffer, early.byteOffset, 3)]).toEqual([1, 7, 3]);
  expect(early.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(() => memory.allocate('float64', 2 ** 30)).toThrow(/memory/);
});
