import { InputError } from '../../../engine/errors.js';
import { solveSystem } from '../../../engine/numerics/newton.js';
import { bisect, risingRoot } from '../../../engine/numerics/roots.js';
import { dot, sumOf, upTo } from '../../../engine/numerics/vectors.js';
import { splitPhases } from '../../phase-split.js';
import type { PcSaft } from './pc-saft.js';

/** Roots of the pressure are sought between these packing fractions, which crowd towards 0 and end short of close packing. */
const PACKINGS = [1e-40, ...upTo(120).map((nth) => 0.62 * ((nth + 1) / 120) ** 2)];
/** A binary mixture's compositions are scanned at even steps of ln(x₁/x₂). */
const LOGITS = upTo(301).map((nth) => (nth - 150) / 10);
const SAME_DENSITY = 1e-4;

/** Two phases' densities, the lighter first. */
export type Coexistence = readonly [vapour: number[], liquid: number[]];

function packedTo(fluid: PcSaft, fractions: readonly number[], packing: number): number[] {
  return fractions.map((fraction) => (fraction * packing) / fluid.packing(fractions));
}

/** The densities at which a composition has this P/RT and is mechanically stable, in rising order. */
function statesAt(fluid: PcSaft, fractions: readonly number[], pressure: number, packings = PACKINGS): number[][] {
  const excess = (logarithm: number): number =>
    fluid.pressure(packedTo(fluid, fractions, Math.exp(logarithm))) - pressure;
  const logarithms = packings.map(Math.log);
  const signs = logarithms.map(excess);
  return logarithms.slice(1).flatMap((high, low) => {
    if (!(signs[low] < 0 && signs[low + 1] >= 0)) return [];
    const root =
      risingRoot(excess, high - 1e-3, [logarithms[low], high], 1e-9 * pressure) ??
      bisect(excess, logarithms[low], high);
    return [packedTo(fluid, fractions, Math.exp(root as number))];
  });
}

/** Of those, the one with the least Gibbs energy, which is given too, over RT. */
function stableState(
  fluid: PcSaft,
  fractions: readonly number[],
  pressure: number,
  packings?: number[],
): { densities: number[]; gibbs: number } {
  const states = statesAt(fluid, fractions, pressure, packings).map((densities) => ({
    densities,
    gibbs: (fluid.helmholtz(densities) + pressure) / sumOf(densities),
  }));
  if (states.length > 0) return states.reduce((best, state) => (state.gibbs < best.gibbs ? state : best));
  throw new InputError('The fluid would be packed solid. Lower it, or raise the temperature.', ['pressure']);
}

/** Newton's method in ln ρ, for equal potentials and pressures and as many further conditions as the phase rule leaves open. */
function polish(
  fluid: PcSaft,
  guess: readonly number[][],
  conditions: (vapour: number[], liquid: number[]) => number[],
): Coexistence | undefined {
  const split = (logarithms: number[]): number[][] => [
    logarithms.slice(0, fluid.count).map(Math.exp),
    logarithms.slice(fluid.count).map(Math.exp),
  ];
  const solved = solveSystem(
    (logarithms) => {
      const [vapour, liquid] = split(logarithms);
      const [light, dense] = [fluid.potentials(vapour), fluid.potentials(liquid)];
      return [
        ...light.map((potential, nth) => potential - dense[nth]),
        (fluid.pressure(vapour) - fluid.pressure(liquid)) / sumOf(liquid),
        ...conditions(vapour, liquid),
      ];
    },
    guess.flat().map(Math.log),
    0.2,
    1e-7,
  );
  const [vapour, liquid] = solved ? split(solved).sort((a, b) => fluid.packing(a) - fluid.packing(b)) : [];
  return vapour?.some((density, nth) => Math.abs(Math.log(density / liquid[nth])) > SAME_DENSITY)
    ? [vapour, liquid]
    : undefined;
}

/** Maxwell's construction: the pressure within the loop of the isotherm at which both ends have one Gibbs energy. */
export function pureCoexistence(fluid: PcSaft): Coexistence {
  const fine = upTo(3000).map((nth) => 0.62 * ((nth + 1) / 3000) ** 3);
  const pressures = fine.map((packing) => fluid.pressure(packedTo(fluid, [1], packing)));
  const top = pressures.findIndex((pressure, nth) => pressures[nth + 1] < pressure);
  const bottom = pressures.findIndex((pressure, nth) => nth > top && pressures[nth + 1] > pressure);
  if (top < 0)
    throw new InputError('The fluid is above its critical point, so it has no interface. Lower it.', ['temperature']);
  const endsAt = (logarithm: number): number[][] =>
    statesAt(fluid, [1], Math.exp(logarithm), [
      PACKINGS[0],
      fine[top],
      ...fine.slice(bottom).filter((_, nth) => nth % 50 === 0),
    ]).slice(0, 2);
  const imbalance = (logarithm: number): number => {
    const [vapour, liquid] = endsAt(logarithm);
    return liquid ? fluid.potentials(vapour)[0] - fluid.potentials(liquid)[0] : Number.NaN;
  };
  const root =
    bottom < 0
      ? undefined
      : bisect(imbalance, Math.log(Math.max(1e-30, pressures[bottom])) + 1e-9, Math.log(pressures[top]) - 1e-9);
  const found = root === undefined ? undefined : polish(fluid, endsAt(root), () => []);
  if (found) return found;
  throw new InputError(
    "Newton's method found no liquid beside the vapour. It is too far below the triple point, or too near the critical one.",
    ['temperature'],
  );
}

/** A binary's tie lines are the gaps in the lower convex hull of its Gibbs energy, or where that passes from one root to another. */
function binaryGuesses(fluid: PcSaft, pressure: number): number[][][] {
  const states = LOGITS.map((logit) => {
    const first = 1 / (1 + Math.exp(-logit));
    return { first, ...stableState(fluid, [first, 1 / (1 + Math.exp(logit))], pressure) };
  });
  const hull: typeof states = [];
  const slope = (from: (typeof states)[0], to: (typeof states)[0]): number =>
    (to.gibbs - from.gibbs) / (to.first - from.first);
  for (const state of states) {
    while (hull.length > 1 && slope(hull[hull.length - 2], hull[hull.length - 1]) > slope(hull[hull.length - 1], state))
      hull.pop();
    hull.push(state);
  }
  const pairs = hull.slice(1).map((state, before) => ({
    ends: [hull[before].densities, state.densities],
    isGap: states.indexOf(state) > states.indexOf(hull[before]) + 1,
  }));
  const jumpOf = ([first, second]: number[][]): number =>
    Math.abs(Math.log(fluid.packing(first) / fluid.packing(second)));
  return pairs
    .filter(({ ends, isGap }) => isGap || jumpOf(ends) > 0.2)
    .map(({ ends }) => ends)
    .sort((a, b) => jumpOf(b) - jumpOf(a));
}

/** @param feed The overall mole fractions. A binary can do without, and then takes the tie line across which the density changes most. */
export function mixtureCoexistence(fluid: PcSaft, pascals: number, feed?: readonly number[]): Coexistence {
  const pressure = pascals / fluid.thermal;
  const atPressure = (vapour: number[]): number => fluid.pressure(vapour) / pressure - 1;
  const found = feed
    ? flash(fluid, pressure, feed, atPressure)
    : binaryGuesses(fluid, pressure)
        .map((guess) =>
          polish(fluid, guess, (first, second) => [atPressure(sumOf(first) < sumOf(second) ? first : second)]),
        )
        .find(Boolean);
  if (found) return found;
  throw new InputError(
    `The mixture has one phase here, or is too near a critical point for Newton's method. Change it, or the temperature${feed ? ' or the feed' : ''}.`,
    ['pressure'],
  );
}

function flash(
  fluid: PcSaft,
  pressure: number,
  feed: readonly number[],
  atPressure: (vapour: number[]) => number,
): Coexistence | undefined {
  const coarse = PACKINGS.filter((_, nth) => nth % 6 === 0);
  const densitiesOf = (fractions: readonly number[]): number[] =>
    stableState(fluid, fractions, pressure, coarse).densities;
  const logCoefficients = (fractions: readonly number[]): number[] =>
    fluid.potentials(densitiesOf(fractions)).map((potential, nth) => potential - Math.log(fractions[nth] * pressure));
  // The ideal gas that the feed would be in balance with finds a vapour that no pure start does.
  const gas = logCoefficients(feed).map((value, nth) => feed[nth] * Math.exp(value));
  const phases = splitPhases(feed, logCoefficients, [gas.map((amount) => amount / sumOf(gas))], 1e-7);
  if (phases.length > 2)
    throw new InputError(`It splits into ${phases.length} phases, and an interface has two. Change it.`, ['feed']);
  if (phases.length < 2) return undefined;
  const guess = phases.map(({ fractions }) => densitiesOf(fractions)).sort((a, b) => sumOf(a) - sumOf(b));
  return polish(fluid, guess, (vapour, liquid) => {
    // The feed lies on the tie line.
    const [light, dense] = [vapour, liquid].map((densities) =>
      densities.map((density, nth) => density / sumOf(densities) - feed[nth]),
    );
    const lever = dot(light, dense) / dot(dense, dense);
    const main = dense.map(Math.abs).indexOf(Math.max(...dense.map(Math.abs)));
    const offsets = light.map((part, nth) => part - lever * dense[nth]).filter((_, nth) => nth !== main);
    return [atPressure(vapour), ...offsets.slice(1)];
  });
}
