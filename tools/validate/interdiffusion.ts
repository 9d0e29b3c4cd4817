import { largestMagnitude, sumOf } from '../../engine/numerics/vectors.js';
import { readFunction } from '../../engine/scenario/function.js';
import { variantOf } from '../library/built-ins.js';
import {
  type Check,
  type Comparison,
  driftOf,
  exact,
  inTurn,
  type Laboratory,
  near,
  order,
  paper,
  prototype,
  within,
} from './check.js';

const NAME = 'interdiffusion';
const METALS = ['Co', 'Fe', 'Ni'];
const HOUR = 3600;
const MICRON = 1e-4;
const MIDDLE = 0.042;

type Row = Record<string, number>;

/** The two metals, and the second's mole fraction 50 µm before the contact plane, on it, and 50 µm beyond. */
const COUPLES: [left: string, right: string, fractions: number[]][] = [
  ['Fe', 'Ni', [0.3246, 0.554, 0.7265]],
  ['Co', 'Fe', [0.2002, 0.4272, 0.7334]],
  ['Co', 'Ni', [0.2256, 0.5544, 0.7848]],
];

/** In µm from the middle, with the mole fractions there. */
const POINTS: [x: number, y: number, fractions: number[]][] = [
  [0, 140, [0.4754, 0.2311, 0.2935]],
  [-50, 90, [0.1825, 0.531, 0.2866]],
  [50, 90, [0.1494, 0.2188, 0.6318]],
];

function valueAt(rows: readonly Row[], column: string, place: number): number {
  return readFunction(
    rows.map((row) => [row.x ?? row.y, row[column]]),
    ['x'],
    [],
  ).at([place]);
}

async function couple(laboratory: Laboratory, set: Record<string, number | string>): Promise<Row[]> {
  return (
    await laboratory.run(
      variantOf(NAME, { trajectory: false, observe: [{ profile: { fields: [...METALS, 'drift.x'] } }] }),
      { set: { dimensions: 1, ...set } },
    )
  ).series.lastRows('profile');
}

export const interdiffusionChecks: readonly Check[] = [
  {
    title: "the paper's blocks",
    scale: 'quick',
    async measure(laboratory) {
      const values = Object.fromEntries(
        METALS.map((block) => [
          block,
          METALS.map((metal) => `volume${metal} * ${metal.toLowerCase()}In${block}`).join(' + '),
        ]),
      );
      const { series } = await laboratory.run(variantOf(NAME, { observe: [{ record: { values } }] }), {
        set: { cells: 6 },
        until: 0,
      });
      return METALS.map((block) => paper(`ΣΩc of the ${block} block`, series.last(block), near(1, 1e-3)));
    },
  },
  {
    title: 'one diffusivity, and the order',
    scale: 'quick',
    async measure(laboratory) {
      const alike = Object.fromEntries(
        METALS.flatMap((metal) => [
          [`volume${metal}`, 7],
          [`diffusivity${metal}`, 1e-10],
          ...METALS.map((block) => [`${metal.toLowerCase()}In${block}`, Number(metal === block)]),
        ]),
      );
      const rows = await couple(laboratory, { ...alike, size: 0.042, duration: 25 * HOUR });
      // The order shows on a smooth start. A couple's is a jump.
      const smooth = variantOf(NAME, {
        initial: [{ mixture: { fractions: { Ni: '0.5 + 0.4 * cos(pi * x / size)', Fe: 0.05 } } }],
        observe: ['profile'],
      });
      const spreadWith = async (cells: number, timeStep: number): Promise<number> => {
        const { series } = await laboratory.run(smooth, {
          set: { dimensions: 1, size: 0.02, cells, timeStep, duration: 20 * HOUR },
        });
        return sumOf(series.lastRows('profile').map(({ Ni }) => Ni * Ni)) / cells;
      };
      const space = await inTurn([24, 48, 96], (cells) => spreadWith(cells, 20));
      const time = await inTurn([400, 200, 100], (timeStep) => spreadWith(24, timeStep));
      return [
        exact('N at 30 µm after 25 h', valueAt(rows, 'Fe', 0.021 + 30 * MICRON), near(0.23975, 2e-4)),
        exact('its greatest drift, in cm/s', largestMagnitude(rows.map(({ driftX }) => driftX)), near(0, 1e-18)),
        order('space', space, 2),
        order('time', time, 1),
      ];
    },
  },
  {
    title: 'conservation in a closed box',
    scale: 'quick',
    async measure(laboratory) {
      const run = await laboratory.run(NAME, { set: { cells: 30 } });
      return [
        exact('bound on |Σu − 1|', run.series.last('volumeError'), near(0, 1e-10)),
        exact(
          'relative drift of the amounts',
          Math.max(
            ...METALS.map((metal) => driftOf(run, `${metal}Concentration`) / run.series.last(`${metal}Concentration`)),
          ),
          near(0, 1e-10),
        ),
      ];
    },
  },
  {
    title: 'couples, and their drift',
    scale: 'slow',
    async measure(laboratory) {
      const profiles = await inTurn(COUPLES, async ([left, right, fractions]) => {
        const rows = await couple(laboratory, { left, right });
        return fractions.map((fraction, nth) =>
          prototype(
            `${left}–${right}: ${right} at ${50 * (nth - 1)} µm`,
            valueAt(rows, right, MIDDLE + 50 * (nth - 1) * MICRON),
            near(fraction, 0.002),
          ),
        );
      });
      const [cobalt, iron] = await inTurn(['Co', 'Fe'], (left) =>
        couple(laboratory, { left, size: MIDDLE, duration: 25 * HOUR }),
      );
      const peak = (name: string, rows: Row[], speed: number, place: number): Comparison[] => {
        const { x, driftX } = rows.reduce((best, row) => ((row.driftX - best.driftX) * speed > 0 ? row : best));
        return [
          prototype(`${name} drift, in cm/s`, driftX, within(0.05, speed)),
          prototype('its place, in µm', (x - MIDDLE / 2) / MICRON, near(place, 3)),
        ];
      };
      return [
        ...profiles.flat(),
        ...peak('Co–Ni: greatest', cobalt, 1.33e-8, 19),
        ...peak('Fe–Ni: least', iron, -3.2e-9, -21),
        ...peak('Fe–Ni: greatest', iron, 1.08e-8, 40),
      ];
    },
  },
  {
    title: 'three blocks',
    scale: 'slow',
    async measure(laboratory) {
      const lines = [
        ...POINTS.map(([, y]) => ({ through: [0, MIDDLE + y * MICRON] })),
        { through: [0, 0] },
        ...[0, 2 * MIDDLE].map((x) => ({ along: 'y', through: [x, 0] })),
      ];
      const { series } = await laboratory.run(
        variantOf(NAME, { observe: lines.map((line, nth) => ({ profile: { ...line, as: `line${nth}` } })) }),
      );
      const rowsOf = (nth: number): Row[] => series.lastRows(`line${nth}.profile`);
      const edges = await inTurn(
        [
          ['Fe', 'Ni', 'size / 2'],
          ['Fe', 'Co', '2 * size / 3'],
          ['Ni', 'Co', '2 * size / 3'],
        ],
        ([left, right, contact]) =>
          couple(laboratory, { cells: 120, block: `x < ${contact} ? '${left}' : '${right}'` }),
      );
      const differences = edges.flatMap((rows, edge) =>
        rowsOf(3 + edge).flatMap((row, nth) => METALS.map((metal) => row[metal] - rows[nth][metal])),
      );
      return [
        ...POINTS.flatMap(([x, y, fractions], nth) =>
          METALS.map((metal, which) =>
            prototype(
              `${metal} at (${x}, ${y}) µm`,
              valueAt(rowsOf(nth), metal, MIDDLE + x * MICRON),
              near(fractions[which], 0.003),
            ),
          ),
        ),
        paper('largest difference of the edges from couples', largestMagnitude(differences), near(0, 2e-3)),
      ];
    },
  },
];
