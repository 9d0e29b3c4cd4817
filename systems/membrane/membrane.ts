import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { dot, rangeOf, sumOf } from '../../engine/numerics/vectors.js';
import { functionOption, readFunction } from '../../engine/scenario/function.js';
import { defineSystem, type SystemContext } from '../../engine/schedule/system.js';
import { AXES, byAxis, pointOf, type Triple } from '../../engine/space/geometry.js';
import { doubles } from '../fields/grid.js';
import { outcome, type Readable, type Values } from '../readings.js';
import { SurfaceFit } from './fitting.js';
import { elasticOptions, membraneAt } from './mechanics.js';
import { type SurfaceModel, surface } from './surface.js';

const FIELDS = [
  'pressure',
  'meanCurvature',
  'gaussianCurvature',
  'curvature1',
  'curvature2',
  'stress1',
  'stress2',
  'normalX',
  'normalY',
  'normalZ',
  'area',
] as const;
const PARTS = ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'] as const;
/** A compression of less than this share of the greatest tension is taken for the error of the fit. */
const SLIGHT = 0.02;

const ofPlace = functionOption(AXES, { x: 'm', y: 'm', z: 'm', value: 'N/m' });

const options = elasticOptions.extend({
  tension: ofPlace.default(0).describe('An isotropic stress, on top of the elastic one.'),
  stress: z
    .partialRecord(z.enum(PARTS), ofPlace)
    .default({})
    .describe('A further stress in space, of which the part in the surface counts.'),
  degree: z.int().min(2).max(6).default(4).describe('Of the polynomials that are fitted.'),
  rings: z
    .int()
    .min(1)
    .max(8)
    .optional()
    .describe('Of neighbours in each fit. By default, half the degree rounded up, and 1.'),
});

/** The curvature and the stress at each vertex, and the pressure that they hold. */
class Membrane implements Readable {
  readonly readings = {
    values: {
      meanPressure: outcome('Inside less outside, averaged over the area', 'Pa'),
      leastPressure: outcome('At any vertex', 'Pa'),
      greatestPressure: outcome('At any vertex', 'Pa'),
      leastStress: outcome('Principal, at any vertex', 'N/m'),
      greatestStress: outcome('Principal, at any vertex', 'N/m'),
      meanCurvature: outcome('(κ₁ + κ₂)/2, averaged over the area', '1/m'),
      totalCurvature: outcome('∫κ₁κ₂ dA over 2π: the Euler characteristic, if it is closed'),
      area: outcome('Of the triangles', 'm²'),
      volume: outcome('What they enclose, if they are closed', 'm³'),
      vertices: outcome('Their number'),
    },
  };
  private readonly model: SurfaceModel;
  private readonly fields: Readonly<Record<string, Float64Array>>;

  constructor(private readonly context: SystemContext<z.output<typeof options>>) {
    this.model = context.model(surface);
    this.fields = context.addComponent('membrane', doubles(FIELDS));
  }

  onFirstState(): void {
    this.act();
  }

  act(): void {
    const { options: now } = this.context;
    const { mesh, rest, deformed } = this.model;
    const { areas, normals } = mesh.around(deformed);
    const fit = new SurfaceFit(mesh, { rest, deformed, normals }, now.degree, now.rings);
    const tension = readFunction(now.tension, AXES, ['tension']);
    const parts = Object.fromEntries(
      Object.entries(now.stress).map(([part, given]) => [part, readFunction(given, AXES, ['stress', part])]),
    );
    const stressAt = (place: Triple): Triple[] =>
      AXES.map((row) => byAxis((column) => parts[[row, AXES[column]].sort().join('')]?.at(place) ?? 0));
    const columns = FIELDS.map((name) => this.fields[name]);
    for (let vertex = 0; vertex < mesh.vertices; vertex++) {
      const place = pointOf(deformed, vertex);
      const derivatives = fit.at(vertex) ?? this.refuse(vertex);
      const { normal, curvatures, stresses, pressure } = membraneAt(
        derivatives,
        now,
        tension.at(place),
        Object.keys(parts).length > 0 ? stressAt(place) : undefined,
      );
      const row = [
        pressure,
        sumOf(curvatures) / 2,
        curvatures[0] * curvatures[1],
        ...curvatures,
        ...stresses,
        ...normal,
        areas[vertex],
      ];
      if (!row.every(Number.isFinite)) this.refuse(vertex);
      for (const [nth, value] of row.entries()) columns[nth][vertex] = value;
    }
  }

  readValues(): Values {
    const { pressure, stress1, stress2, meanCurvature, gaussianCurvature, area: areas } = this.fields;
    const { mesh, deformed } = this.model;
    const [area, [leastPressure, greatestPressure]] = [sumOf(areas), rangeOf(pressure)];
    return {
      meanPressure: dot(pressure, areas) / area,
      leastPressure,
      greatestPressure,
      leastStress: rangeOf(stress2)[0],
      greatestStress: rangeOf(stress1)[1],
      meanCurvature: dot(meanCurvature, areas) / area,
      totalCurvature: dot(gaussianCurvature, areas) / (2 * Math.PI),
      area,
      volume: mesh.onRim.includes(1) ? Number.NaN : mesh.volumeOf(deformed),
      vertices: mesh.vertices,
    };
  }

  warnings(): string[] {
    const isPressed =
      rangeOf(this.fields.stress2)[0] <
      -SLIGHT * Math.abs(rangeOf(this.fields.stress1)[1]) - 1e-9 * this.context.options.modulus;
    return isPressed ? ['The membrane is compressed in places. A real one would wrinkle there.'] : [];
  }

  private refuse(vertex: number): never {
    throw new InputError(
      `Vertex ${this.model.idOf(vertex)} has too few neighbours that face its way for a fit of this degree. Lower it, or refine the mesh and round its sharp edges.`,
      ['degree'],
    );
  }
}

export const membrane = defineSystem({
  name: 'membrane',
  role: 'dynamics',
  description:
    "Gives each vertex its curvatures, its stresses and the pressure that they hold: Young and Laplace's law for any stress.",
  options,
  create: (context): Readable => new Membrane(context),
});
