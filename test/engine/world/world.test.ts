import { Not } from 'bitecs';
import { expect, test } from 'vitest';
import { World } from '../../../engine/world/world.js';

test('a query finds the sites, under the ids that index their columns', () => {
  const world = new World();
  world.block.fix([2, 3]);
  const site = world.addComponent('site', { species: 'uint8' });
  const age = world.addComponent('age', { sweeps: 'float64' });
  expect([...world.query([site, age])].sort()).toEqual([...site.species.keys()]);
  expect(world.query([site, Not(age)])).toHaveLength(0);
});

test('sites that nobody queries cost only their columns', () => {
  const before = process.memoryUsage().heapUsed;
  const world = new World();
  world.block.fix([16_384, 16_384]);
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

test('entities that come and go keep their order and their fields, in every component', () => {
  const world = new World();
  const build = (target) => [
    target.addComponent('thing', { id: 'float64' }),
    target.addComponent('tag', { value: 'uint8' }),
  ];
  const [thing, tag] = build(world);
  for (let entity = 0; entity < 200; entity++) {
    world.block.resize(entity + 1);
    [thing.id[entity], tag.value[entity]] = [entity, entity + 1];
  }
  expect(world.query([thing, tag])).toHaveLength(200);
  world.block.remove([199, 0, 7, 8, 7]);
  world.block.resize(197);
  const kept = [...Array(199).keys()].filter((id) => ![0, 7, 8].includes(id));
  expect([...thing.id]).toEqual([...kept, 0]);
  expect([...tag.value]).toEqual([...kept.map((id) => id + 1), 0]);
  expect(world.query([thing, tag])).toHaveLength(197);
  expect(() => world.block.remove([197])).toThrow('no entity 197');

  const copy = new World();
  const [, copiedTag] = build(copy);
  copy.restore(world.columns('all'), 'all');
  expect(copiedTag).toEqual(tag);
});
