import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { rangeOf, upTo } from '../../engine/numerics/vectors.js';
import type { Model, ModelDefinition } from '../../engine/schedule/model.js';
import { Box } from '../../engine/space/box.js';
import { AXES, byAxis } from '../../engine/space/geometry.js';
import { Mesh } from '../../engine/space/mesh.js';
import type { PointView } from '../../engine/space/view.js';
import type { Block } from '../../engine/world/block.js';
import type { Component } from '../../engine/world/population.js';
import type { World } from '../../engine/world/world.js';
import { paletteOf } from '../palette.js';

const PLACE = { x: 'float64', y: 'float64', z: 'float64' } as const;
const CORNERS = ['first', 'second', 'third'] as const;
type Place = Component<typeof PLACE>;

const surfaceSections = z.strictObject({
  space: z.strictObject({ mesh: z.enum(['triangles']).describe('A surface, which a start then gives its shape.') }),
});

/** A surface as a start gives it. Points have three coordinates for each vertex, in metres. */
export interface GivenSurface {
  readonly rest: Float64Array;
  readonly deformed: Float64Array;
  readonly triangles: Int32Array;
  /** What each vertex is called. By default, they count from 1. */
  readonly ids?: ArrayLike<number>;
}

/** A surface of triangles, at rest and deformed. Vertices and triangles are entities, so a run needs no file once it has started. */
export class SurfaceModel implements Model {
  readonly timeUnit = 'iterations';
  readonly step = 1;
  private readonly vertex: Component<typeof PLACE & { id: 'float64' }>;
  private readonly restPlace: Place;
  private readonly triangle: Component<Record<'id' | (typeof CORNERS)[number], 'int32'>>;
  private readonly triangleBlock: Block;
  private known?: { mesh: Mesh; generation: number };

  constructor(private readonly world: World) {
    this.vertex = world.addComponent('vertex', { id: 'float64', ...PLACE });
    this.restPlace = world.addComponent('rest', PLACE);
    [this.triangle, this.triangleBlock] = world.addBlock('triangle', {
      id: 'int32',
      first: 'int32',
      second: 'int32',
      third: 'int32',
    });
  }

  get mesh(): Mesh {
    const { generation, length } = this.triangleBlock;
    if (length === 0) throw new InputError('There is no surface. List "shape" or "import" under "initial".');
    if (this.known?.generation !== generation)
      this.known = { mesh: new Mesh(this.vertex.id.length, this.triangles), generation };
    return this.known.mesh;
  }

  get rest(): Float64Array {
    return pointsOf(this.restPlace);
  }

  get deformed(): Float64Array {
    return pointsOf(this.vertex);
  }

  set deformed(points: Float64Array) {
    setPoints(this.vertex, points);
  }

  idOf(vertex: number): number {
    return this.vertex.id[vertex];
  }

  /** Replaces the surface, after checking it and winding its triangles alike. */
  load({ rest, deformed, triangles, ids = upTo(rest.length / 3).map((vertex) => vertex + 1) }: GivenSurface): void {
    const mesh = new Mesh(ids.length, triangles);
    for (const points of [rest, deformed]) mesh.requireSound(points, (vertex) => ids[vertex]);
    const wound = mesh.oriented(deformed);
    this.world.block.resize(ids.length);
    this.triangleBlock.resize(mesh.count);
    this.vertex.id.set(ids);
    setPoints(this.restPlace, rest);
    setPoints(this.vertex, deformed);
    this.triangle.id.set(upTo(mesh.count).map((triangle) => triangle + 1));
    for (const [corner, name] of CORNERS.entries())
      this.triangle[name].set(upTo(mesh.count).map((triangle) => wound[3 * triangle + corner]));
  }

  configure(): void {}

  view(): PointView {
    const { id, x, y, z } = this.vertex;
    const ranges = [x, y, z].map(rangeOf);
    const margin = 0.02 * Math.max(...ranges.map(([low, high]) => high - low));
    return {
      kind: 'points',
      id,
      x,
      y,
      z,
      triangles: this.triangles,
      box: new Box(
        ranges.map(([low, high]) => high - low + 2 * margin),
        [true, true, true],
      ),
      origin: byAxis((axis) => ranges[axis][0] - margin),
      species: new Uint8Array(id.length),
      names: ['vertex'],
      colors: paletteOf({ vertex: null }, 1),
    };
  }

  private get triangles(): Int32Array {
    return new Int32Array(3 * this.triangleBlock.length).map(
      (_, at) => this.triangle[CORNERS[at % 3]][Math.floor(at / 3)],
    );
  }
}

function pointsOf(place: Place): Float64Array {
  return new Float64Array(3 * place.x.length).map((_, at) => place[AXES[at % 3]][Math.floor(at / 3)]);
}

function setPoints(place: Place, points: Float64Array): void {
  for (const [at, coordinate] of points.entries()) place[AXES[at % 3]][Math.floor(at / 3)] = coordinate;
}

export const surface: ModelDefinition<typeof surfaceSections, SurfaceModel> = {
  name: 'mesh',
  sections: surfaceSections,
  create: (_, world) => new SurfaceModel(world),
};
