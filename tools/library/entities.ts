import { rangeOf } from '../../engine/numerics/vectors.js';
import { Box } from '../../engine/space/box.js';
import type { PointView } from '../../engine/space/view.js';
import type { Frame } from '../../engine/storage/trajectory.js';
import { paletteOf } from '../../systems/palette.js';

/**
 * A run with no space, as points: each entity is one, with its kind for a species, and its columns for fields. A column is 0 for the
 * other kinds. It lies on the x axis, at its `position` or its `size` if it has one.
 */
export function entitiesOf({ columns }: Frame): PointView {
  const names = Object.keys(columns)
    .filter((name) => name.endsWith('.id'))
    .map((name) => name.slice(0, -'.id'.length));
  const counts = names.map((name) => columns[`${name}.id`].data.length);
  const species = Uint8Array.from(counts.flatMap((count, kind) => Array<number>(count).fill(kind)));
  const gathered = (columnOf: (kind: string) => string | undefined): Float64Array => {
    const values = new Float64Array(species.length);
    for (const [kind, name] of names.entries())
      if (counts[kind] > 0) values.set(columns[columnOf(name) ?? '']?.data ?? [], species.indexOf(kind));
    return values;
  };
  const x = gathered((kind) => [`${kind}.position`, `${kind}.size`].find((name) => Object.hasOwn(columns, name)));
  const fields = Object.keys(columns)
    .filter((name) => !name.endsWith('.id'))
    .map((name) => [name, gathered((kind) => (name.replace(/\.[^.]*$/, '') === kind ? name : undefined))]);
  const side = Math.max(0, rangeOf(x)[1]) || 1;
  return {
    kind: 'points',
    names,
    species,
    x,
    y: x.map(() => 0),
    z: x.map(() => 0),
    id: x.map((_, place) => place + 1),
    box: new Box([side, side], [true, true, false]),
    colors: paletteOf(Object.fromEntries(names.map((name) => [name, null])), 1),
    fields: Object.fromEntries(fields),
  };
}
