import { expect, test } from 'vitest';
import { Random } from '../../../engine/random/random.js';
import { Box } from '../../../engine/space/box.js';
import { lengthOf } from '../../../engine/space/geometry.js';
import { Cells, HIDDEN } from '../../../engine/space/layout.js';
import { NeighbourSearch } from '../../../engine/space/neighbour-search.js';
import { World } from '../../../engine/world/world.js';

function scatter(lengths, walled, count) {
  const [world, box, random] = [new World(), new Box(lengths, walled), new Random('points')];
  const points = world.addComponent('point', { x: 'float64', y: 'float64', z: 'float64', species: 'uint8' });
  const at = (point) => [points.x[point], points.y[point], points.z[point]];
  const put = (point, place) => {
    [points.x[point], points.y[point], points.z[point]] = place;
  };
  const add = () => {
    const point = world.block.length;
    world.block.resize(point + 1);
    // Periodic coordinates lie up to several boxes away.
    put(
      point,
      box.size.map((length, axis) => length * (box.walled[axis] ? random.uniform() : 9 * random.uniform() - 4)),
    );
    points.species[point] = [0, 1, 31][random.below(3)];
    return point;
  };
  for (let point = 0; point < count; point++) add();
  const search = new NeighbourSearch(box, points, world.memory);
  const expectAllFound = (radius, mask) => {
    for (let point = 0; point < points.x.length; point += 3) {
      const distanceTo = (other) => lengthOf(box.separation(at(point), at(other)));
      const matches = (other) => other !== point && points.species[other] < 32 && (mask >> points.species[other]) & 1;
      const found = Array.from(
        { length: search.neighboursOf(point, radius, mask) },
        (_, nth) => search.found.index[nth],
      );
      expect(found.toSorted((a, b) => a - b)).toEqual(
        [...points.x.keys()].filter((other) => matches(other) && distanceTo(other) < radius),
      );
      expect(
        found.every((other, nth) => Math.abs(Math.sqrt(search.found.squared[nth]) - distanceTo(other)) < 1e-5),
      ).toBe(true);
    }
  };
  return { search, points, random, at, put, add, expectAllFound };
}

test.each([1, 2, 3, 4, 9])('with %d cells along an axis, it finds what a search of all pairs does', (cells) => {
  const { search, expectAllFound } = scatter([10, 10, 10], undefined, 800);
  search.sort(10 / cells - 1e-9);
  expect(search.cells.words[Cells.Along + 1]).toBe(cells);
  for (const radius of [0.7, Math.min(5, 10 / cells)]) expectAllFound(radius, -1);
  expectAllFound(3, 1 | (1 << 31));
});

test.each([
  [
    [3, 20, 7],
    [false, true, false],
  ],
  [
    [12, 5],
    [true, false, false],
  ],
  [
    [4, 4, 4],
    [true, true, true],
  ],
  [[1000, 3, 3], undefined],
])('in the box %j with walls %j', (lengths, walled) => {
  const { search, expectAllFound } = scatter(lengths, walled, 300);
  search.sort(1);
  for (const radius of [0.5, 1.5]) expectAllFound(radius, -1);
});

test('it follows points that move, hide, come back and appear', () => {
  const { search, points, random, at, put, add, expectAllFound } = scatter([9, 8, 7], undefined, 200);
  search.sort(1, 0.6);
  for (let point = 0; point < 200; point++) {
    put(
      point,
      at(point).map((coordinate) => coordinate + 1.2 * random.uniform() - 0.6),
    );
    if (point % 5 === 0) points.species[point] = HIDDEN;
    search.update(point);
  }
  expectAllFound(1.3, -1);
  for (let round = 0; round < 5; round++) {
    for (let added = 0; added < 15 * 2 ** round; added++) search.update(add());
    points.species[5 * round] = 1;
    search.update(5 * round);
    expectAllFound(1.3, 3);
  }
});
