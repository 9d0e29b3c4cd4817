import { createRequire } from 'node:module';
import { InputError } from '../../../engine/errors.js';
import { dense } from '../../../engine/numerics/dense.js';
import { dot, largestMagnitude } from '../../../engine/numerics/vectors.js';
import { bulkAt } from './closed-form.js';
import { type Constant, FITTED, readSolid, type SolidOptions } from './solid.js';

/** The search starts from the first guess, and from each constant this factor above and below it. */
const SPREAD = 5;
/** In the logarithm of a constant: how far it may go from its guess, and the nudge for a slope. */
const WIDEST = 15;
const NUDGE = 1e-5;

export function fittedNames({ fit, measured }: SolidOptions): Constant[] {
  return measured.length > 0 ? (Object.keys(FITTED) as Constant[]).filter((name) => fit[name]) : [];
}

/** Least squares of the closed form, in the logarithms of the constants. Returns each, its standard error, and the root mean square miss. */
export function fitConstants(options: SolidOptions): Record<string, number> {
  const [names, rows] = [fittedNames(options), options.measured];
  if (rows.some((row) => row.length !== 2 || row[0] < 0))
    throw new InputError('Give it two columns: a time from 0 on, and a concentration.', ['measured']);
  if (names.length === 0) return {};
  if (rows.length <= names.length)
    throw new InputError(`Fitting ${names.length} constants needs more than ${names.length} rows.`, ['measured']);
  const solid = readSolid(options);
  if (solid.conditions.varies)
    throw new InputError('Only constants can be fitted. Keep the conditions free of t.', ['fit']);
  const first = solid.stepsAt(0);
  const guesses = {
    solubility: first.solubility / solid.gain,
    initialFlux: options.initialFlux,
    precipitationRate: first.precipitationRate,
    transferCoefficient: solid.transferCoefficient(0),
  };
  if (names.includes('initialFlux') && options.initialFlux === 0)
    throw new InputError('Its fit needs a first guess above 0.', ['initialFlux']);

  const size = largestMagnitude(rows.map(([, value]) => value)) || 1;
  const constantsAt = (shifts: number[]): Record<string, number> =>
    Object.fromEntries(names.map((name, nth) => [name, guesses[name] * Math.exp(shifts[nth])]));
  const curveAt = (shifts: number[]): ((time: number) => number) => {
    const { stepsAt, total } = readSolid(options, constantsAt(shifts));
    const steps = stepsAt(0);
    return (time) => (total * bulkAt(steps, time)) / size;
  };
  const data = { x: rows.map(([time]) => time), y: rows.map(([, value]) => value / size) };
  const { levenbergMarquardt }: typeof import('ml-levenberg-marquardt') = createRequire(import.meta.url)(
    'ml-levenberg-marquardt',
  );
  const starts = [
    names.map(() => 0),
    ...names.flatMap((_, nth) => [1, -1].map((side) => names.map(() => 0).with(nth, side * Math.log(SPREAD)))),
  ];
  const settings = {
    damping: 0.1,
    centralDifference: true,
    gradientDifference: NUDGE,
    maxIterations: 300,
    errorTolerance: 1e-26,
    minValues: names.map(() => -WIDEST),
    maxValues: names.map(() => WIDEST),
  };
  // Another start must do clearly better than the guess's own, because swapping the two rates can give the very same curve.
  const best = starts
    .map((initialValues) => levenbergMarquardt(data, curveAt, { ...settings, initialValues }))
    .reduce((kept, other) => (other.parameterError < 0.999 * kept.parameterError - 1e-20 ? other : kept));

  const shifts = best.parameterValues;
  const slopes = shifts.map((shift, nth) => {
    const [above, below] = [NUDGE, -NUDGE].map((nudge) => curveAt(shifts.with(nth, shift + nudge)));
    return data.x.map((time) => (above(time) - below(time)) / (2 * NUDGE));
  });
  const { diagonal, rightSingularVectors } = new (dense().SingularValueDecomposition)(
    new (dense().Matrix)(slopes).transpose(),
  );
  const scatter = Math.sqrt(best.parameterError / (rows.length - names.length));
  const constants = constantsAt(shifts);
  const errors = names.map((name, nth) => {
    const parts = rightSingularVectors.getRow(nth).map((part, mode) => part / Math.max(diagonal[mode], 1e-150));
    return [`${name}Error`, constants[name] * scatter * Math.sqrt(dot(parts, parts))];
  });
  return { ...constants, ...Object.fromEntries(errors), miss: size * Math.sqrt(best.parameterError / rows.length) };
}
