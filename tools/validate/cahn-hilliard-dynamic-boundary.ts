import { solveSystem } from '../../engine/numerics/newton.js';
import { largestMagnitude, sumOf, upTo } from '../../engine/numerics/vectors.js';
import { variantOf } from '../library/built-ins.js';
import { beyond, type Check, driftOf, exact, greatestRiseOf, inTurn, near, order, prototype, within } from './check.js';

const NAME = 'cahn-hilliard-dynamic-boundary';
const OBSERVERS = [
  'readings',
  { extremes: { fields: ['phi'] } },
  { profile: { along: 'y', through: [0, 0], fields: ['phi', 'potential.wall'] } },
];
const PLAIN = variantOf(NAME, { observe: OBSERVERS, trajectory: false });
const SET_A = {
  width: 0.1,
  wallWidth: 0.1,
  noise: 0,
  start: '0.1 + 0.4 * cos(2 * pi * x) * cos(pi * y) + 0.2 * cos(2 * pi * y)',
};
const SET_B = { wallMobility: 0.2, tension: 1, width: 0.2, wallWidth: 0.05, noise: 0 };

/**
 * μ_Γ and φ along x = 0 after one step of set A, from the three blocks of equations before any is eliminated. It shares no
 * code with the solver. The unknowns are φ and μ at each node, and μ_Γ at each wall node.
 */
function threeBlockStep(side: number, step: number): { field: number[]; onWall: number[] } {
  const [h, nodes] = [1 / side, side * (side + 1)];
  const before = upTo(nodes).map((node) => {
    const [x, y] = [(node % side) * h, Math.floor(node / side) * h];
    return 0.1 + 0.4 * Math.cos(2 * Math.PI * x) * Math.cos(Math.PI * y) + 0.2 * Math.cos(2 * Math.PI * y);
  });
  const walls = upTo(nodes).filter((node) => node < side || node >= nodes - side);
  const alongX = (values: number[], node: number): number =>
    2 * values[node] -
    values[node - (node % side) + ((node + 1) % side)] -
    values[node - (node % side) + ((node + side - 1) % side)];
  const share = (node: number): number => (walls.includes(node) ? 0.5 : 1);
  const stiff = (values: number[], node: number): number =>
    share(node) * alongX(values, node) +
    sumOf([node - side, node + side].map((other) => values[node] - (values[other] ?? values[node])));
  const equations = (unknowns: number[]): number[] => {
    const [field, bulk, wall] = [unknowns.slice(0, nodes), unknowns.slice(nodes, 2 * nodes), unknowns.slice(2 * nodes)];
    const slope = (node: number): number => field[node] ** 3 - before[node];
    const ofWall = (node: number): number =>
      walls.includes(node) ? (0.1 * alongX(field, node)) / h + h * (slope(node) / 0.1 - wall[walls.indexOf(node)]) : 0;
    return [
      ...upTo(nodes).map(
        (node) => share(node) * h * h * (field[node] - before[node]) + step * 0.01 * stiff(bulk, node),
      ),
      ...walls.map((node, nth) => h * (field[node] - before[node]) + (step * 0.02 * alongX(wall, nth)) / h),
      ...upTo(nodes).map(
        (node) => 0.2 * stiff(field, node) + share(node) * h * h * (20 * slope(node) - bulk[node]) + ofWall(node),
      ),
    ];
  };
  const solved = solveSystem(equations, [...before, ...before, ...walls.map(() => 0)], 100) ?? [];
  return {
    field: upTo(side + 1).map((row) => solved[row * side]),
    onWall: [solved[2 * nodes], solved[2 * nodes + side]],
  };
}

export const dynamicBoundaryChecks: readonly Check[] = [
  {
    title: 'set A',
    scale: 'quick',
    async measure(laboratory) {
      const run = await laboratory.run(PLAIN, { set: { ...SET_A, cells: 32, interval: 0.001, duration: 0.1 } });
      const rows = run.series.lastRows('profile');
      return [
        exact('drift of the bulk mass', driftOf(run, 'bulkMass'), near(0, 1e-12)),
        exact('drift of the wall mass', driftOf(run, 'wallMass'), near(0, 1e-12)),
        exact('greatest rise of E in a step', greatestRiseOf(run, 'energy'), beyond('below', 0)),
        prototype('bulk mass', run.series.last('bulkMass'), near(0.1, 1e-5)),
        prototype('wall mass', run.series.last('wallMass'), near(0.6, 1e-5)),
        ...Object.entries({ 0: 8.582371, 1: 8.578328, 100: 8.339205 }).map(([steps, energy]) =>
          prototype(`E after ${steps} steps`, run.series.at('energy', Number(steps) / 1000), near(energy, 1e-5)),
        ),
        prototype('φ(0, 0)', rows[0].phi, near(0.70143, 1e-5)),
        prototype('φ(0, ½)', rows[16].phi, near(-0.192871, 1e-5)),
      ];
    },
  },
  {
    title: 'the reduced scheme beside the three blocks',
    scale: 'quick',
    async measure(laboratory) {
      const rows = (await laboratory.run(PLAIN, { set: { ...SET_A, cells: 8, duration: 0.001 } })).series.lastRows(
        'profile',
      );
      const { field, onWall } = threeBlockStep(8, 0.001);
      return [
        exact(
          'largest difference in μ_Γ',
          largestMagnitude(onWall.map((value, wall) => value - rows[8 * wall].potentialWall)),
          near(0, 1e-9),
        ),
        exact(
          'largest difference in φ',
          largestMagnitude(field.map((value, row) => value - rows[row].phi)),
          near(0, 1e-9),
        ),
      ];
    },
  },
  {
    title: 'the order',
    scale: 'quick',
    async measure(laboratory) {
      const cornerWith = async (cells: number, timeStep: number): Promise<number> =>
        (await laboratory.run(PLAIN, { set: { ...SET_A, cells, timeStep, duration: 0.02 } })).series.lastRows(
          'profile',
        )[0].phi;
      return [
        order('time', await inTurn([0.002, 0.001, 0.0005], (step) => cornerWith(16, step)), 1),
        order('space', await inTurn([32, 64, 128], (cells) => cornerWith(cells, 0.005)), 2),
      ];
    },
  },
  {
    title: 'the wall mode of set B',
    scale: 'slow',
    async measure(laboratory) {
      const start = '1e-10 * cos(2 * pi * x) * (exp(-20 * y) + exp(20 * (y - 1)))';
      const [long, short] = await inTurn([2e-4, 1e-4], async (timeStep) => {
        const { series } = await laboratory.run(PLAIN, {
          set: { ...SET_B, start, timeStep, interval: 0.01, duration: 0.08 },
        });
        return Math.log(series.at('phiMax', 0.08) / series.at('phiMax', 0.07)) / 0.01;
      });
      return [exact('its growth rate, extrapolated to τ = 0', 2 * short - long, within(0.003, 111.2226))];
    },
  },
  {
    title: 'the stripe of set C',
    scale: 'quick',
    async measure(laboratory) {
      const { series } = await laboratory.run(PLAIN, {
        set: { noise: 0, start: 'tanh((0.25 - abs(x - 0.5)) / (sqrt(2) * width))', duration: 0.02 },
      });
      return [exact('its energy', series.last('energy'), within(0.005, 7.54247))];
    },
  },
];
