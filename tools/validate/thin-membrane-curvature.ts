import { addScaled, dot } from '../../engine/numerics/vectors.js';
import { defineSystem } from '../../engine/schedule/system.js';
import type { Triple } from '../../engine/space/geometry.js';
import { type Derivatives, membraneAt } from '../../systems/membrane/mechanics.js';
import { variantOf } from '../library/built-ins.js';
import { type Check, exact, inTurn, type Laboratory, near, order, paper, prototype, within } from './check.js';

const NAME = 'thin-membrane-curvature';
const ELASTICITY = { modulus: 100, poisson: 0.2 };

/** By degree: the paper's order of the L₂ error, and our prototype's error with 96 vertices round the tube. */
const DEGREES = [
  [2, 1.91, 2.6e-3],
  [3, 1.92, 3.0e-3],
  [4, 4.09, 1.7e-5],
];

/** The exact derivatives of a surface of revolution, whose meridian is a circle or a line, at one point. Each pair is at rest, then deformed. */
function revolved(distances: number[], tubes: number[] | undefined, angle: number): Derivatives {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const tangentsOf = (state: number): [Triple, Triple] => [
    [0, distances[state], 0],
    tubes ? [-tubes[state] * sine, 0, tubes[state] * cosine] : [0, 0, 1],
  ];
  const tube = tubes?.[1] ?? 0;
  return {
    restTangents: tangentsOf(0),
    tangents: tangentsOf(1),
    bends: [
      [-distances[1], 0, 0],
      [0, -tube * sine, 0],
      [-tube * cosine, 0, -tube * sine],
    ],
  };
}

/** On the paper's torus, in kPa, by the closed form. */
function torusPressure(cosine: number): number {
  const [tube, ring] = [(0.32 / 0.3) ** 2 - 1, ((1.05 + 0.32 * cosine) / (1 + 0.3 * cosine)) ** 2 - 1].map(
    (strain) => (50 * strain) / 0.96,
  );
  return (tube + 0.2 * ring) / 0.32 + ((ring + 0.2 * tube) * cosine) / (1.05 + 0.32 * cosine);
}

/** The relative L₂ error of the pressure. */
async function torusError(laboratory: Laboratory, degree: number, resolution: number): Promise<number> {
  let error = Number.NaN;
  const measuring = defineSystem({
    name: 'error',
    role: 'observer',
    description: '',
    create: ({ world }) => ({
      observe() {
        const [{ x, y }, { pressure }] = ['vertex', 'membrane'].map((name) => world.component(name));
        const expected = Float64Array.from(
          x,
          (_, vertex) => 1000 * torusPressure((Math.hypot(x[vertex], y[vertex]) - 1.05) / 0.32),
        );
        const misses = addScaled(expected.slice(), -1, pressure);
        error = Math.sqrt(dot(misses, misses) / dot(expected, expected));
      },
    }),
  });
  await laboratory.run(variantOf(NAME, { observe: ['error'], trajectory: false }), {
    set: { degree, resolution },
    systems: [measuring],
  });
  return error;
}

export const membraneChecks: readonly Check[] = [
  {
    title: 'closed forms, with exact derivatives',
    scale: 'quick',
    async measure() {
      const torus = [0, 1, 2].map((quarters) => {
        const angle = (quarters * Math.PI) / 2;
        return membraneAt(
          revolved([1 + 0.3 * Math.cos(angle), 1.05 + 0.32 * Math.cos(angle)], [0.3, 0.32], angle),
          ELASTICITY,
        );
      });
      return [
        exact(
          'sphere',
          membraneAt(
            revolved(
              [1, 1.05].map((radius) => radius * Math.cos(0.4)),
              [1, 1.05],
              0.4,
            ),
            ELASTICITY,
          ).pressure,
          within(1e-6, 12.202381),
        ),
        exact('cylinder', membraneAt(revolved([1, 1.05], undefined, 0), ELASTICITY).pressure, within(1e-6, 5.084325)),
        ...[31.27671, 25.76136, 17.06222].map((pressure, nth) =>
          exact(`torus at ${90 * nth}°`, torus[nth].pressure, within(1e-5, pressure)),
        ),
        ...[8.32792, 7.19517].map((stress, nth) =>
          exact(`its stress ${nth + 1} at 0°`, torus[0].stresses[nth], within(1e-5, stress)),
        ),
      ];
    },
  },
  ...DEGREES.map(
    ([degree, expected, ours]): Check => ({
      title: `the torus, with degree ${degree}`,
      scale: 'slow',
      async measure(laboratory) {
        const [coarsest, middle, finest] = await inTurn([12, 96, 192], (resolution) =>
          torusError(laboratory, degree, resolution),
        );
        return [
          paper(`degree ${degree}: order over four halvings`, Math.log2(coarsest / finest) / 4, near(expected, 0.3)),
          prototype(`degree ${degree}: error on 96 × 288, to three times this`, middle, near(ours, 2 * ours)),
        ];
      },
    }),
  ),
  {
    title: 'the inverse problem',
    scale: 'slow',
    async measure(laboratory) {
      const scenario = variantOf(NAME, { observe: ['readings'], trajectory: false });
      const radii = await inTurn([25, 50, 100], async (resolution) =>
        (
          await laboratory.run(scenario, { set: { shape: 'sphere', pressure: 2000, resolution, degree: 2 } })
        ).series.last('meanRadius'),
      );
      return [exact('radius of a sphere at 2 kPa', radii[1], near(1.008032, 1e-4)), order('the edge length', radii, 2)];
    },
  },
];
