import { lastUpTo } from '../../../engine/numerics/roots.js';
import type { Moment } from '../../../engine/numerics/stiff.js';
import { rangeOf, sumOf } from '../../../engine/numerics/vectors.js';
import { readFunction } from '../../../engine/scenario/function.js';
import { outcome, quantity } from '../../readings.js';
import { ternaryTable } from '../../ternary.js';
import { Conditions } from '../conditions.js';
import type { Alarm, Course } from '../course.js';
import { defineCourse } from '../course-system.js';
import { profileOf } from '../layers/cells.js';
import { MovingLayers } from '../layers/moving-layers.js';
import type { LayerState } from '../layers/parts.js';
import { CastingMixture } from './mixture.js';
import { type CastingOptions, castingOptions, castingStack, compositionOf, glassyBath } from './stack.js';

const BINODAL = 'the film crosses the binodal';
const STARTED = 'the cells resolve the skin';
const SPINODAL = 'the film enters the spinodal';
/** The interface is on the binodal itself, so a cell counts as beyond it with this much more nonsolvent. */
const BEYOND = 1e-3;
/** The cells resolve the start only once this share of the film's volume has been exchanged. Until then no alarm counts. */
const RESOLVED = 0.01;
const COMPONENTS = ['nonsolvent', 'solvent', 'polymer'];

/** The nonsolvent that a composition has beyond the binodal, at the same fraction of polymer. */
function beyondBinodal(mixture: CastingMixture): (first: number, second: number) => number {
  const { binodal } = mixture;
  const liquids = binodal.map(sumOf);
  return (first, second) => {
    const below = Math.min(lastUpTo(liquids, first + second), liquids.length - 2);
    if (below < 0 || first + second < liquids[0]) return -1;
    return (
      first -
      binodal[below][0] -
      ((binodal[below + 1][0] - binodal[below][0]) * (first + second - liquids[below])) /
        (liquids[below + 1] - liquids[below])
    );
  };
}

/** The film with its heights above the support, and its volume fractions. */
function inSpace({ volumes: polymer, inner, outer, values }: LayerState): LayerState {
  const fractionsOf = (swelling: Float64Array): Float64Array =>
    swelling.map((own, at) => compositionOf(own, swelling[at ^ 1])[0]);
  const volumes = polymer.map((own, cell) => own * (1 + values[2 * cell] + values[2 * cell + 1]));
  const faces = new Float64Array(volumes.length + 1);
  for (const [cell, volume] of volumes.entries()) faces[cell + 1] = faces[cell] + volume;
  const centres = volumes.map((volume, cell) => faces[cell] + volume / 2);
  return {
    from: 0,
    thickness: faces[volumes.length],
    faces,
    centres,
    volumes,
    inner: fractionsOf(inner),
    outer: fractionsOf(outer),
    values: fractionsOf(values),
  };
}

function build(given: CastingOptions): Course {
  const [conditions, mixture] = [new Conditions(given), new CastingMixture(given)];
  const equations = new MovingLayers([castingStack(given, mixture, conditions)]);
  const statesAt = ({ values }: Moment): LayerState[] =>
    equations.states(values)[0].map((state, nth) => (nth === 0 ? inSpace(state) : state));
  const hasBath = given.interface === 'equilibrium';
  const pointsOf = (film: LayerState): { height: number; composition: [number, number] }[] => {
    const solvent = profileOf(film, 1);
    return profileOf(film, 0).map(([height, first], point) => ({ height, composition: [first, solvent[point][1]] }));
  };
  const [beyond, start] = [beyondBinodal(mixture), mixture.fromMasses(given.start)];
  const unresolved = (moment: Moment): number => {
    const [first, second] = equations
      .contentOf(moment, 0)
      .amounts.map((amount, nth) => amount - given.thickness * start[nth]);
    return RESOLVED - (Math.abs(first) + Math.abs(second)) / given.thickness;
  };
  /** It goes off when a measure of any cell falls to 0, and keeps that cell's depth. */
  const inAnyCell = (name: string, measure: (first: number, second: number) => number, effect?: 'end'): Alarm => {
    const measuresOf = ({ centres, values }: LayerState): Float64Array =>
      centres.map((_, cell) => measure(values[2 * cell], values[2 * cell + 1]));
    return {
      name,
      effect,
      level: (moment) => Math.max(unresolved(moment), rangeOf(measuresOf(statesAt(moment)[0]))[0]),
      keep(moment) {
        const [film] = statesAt(moment);
        const measures = measuresOf(film);
        return film.thickness - film.centres[measures.indexOf(rangeOf(measures)[0])];
      },
    };
  };
  const glassy = hasBath ? glassyBath(given, mixture) : 0;
  const vitrifying: Alarm = {
    name: 'the surface vitrifies',
    level: (moment) => Math.max(unresolved(moment), statesAt(moment)[1].inner[0] - glassy),
  };
  const measuredActivity = readFunction(given.bathActivity, ['x'], ['bathActivity']);
  const activitiesAt = (solvent: number): Record<string, number> => {
    const moles = mixture.massesOf([1 - solvent, solvent]).map((mass, nth) => mass / given.molarMasses[nth]);
    const share = moles[1] / sumOf(moles);
    return {
      solventActivity: solvent * Math.exp(mixture.excesses(1 - solvent, solvent)[1]),
      givenActivity: share * Math.exp(measuredActivity.at([share])),
    };
  };
  const polymerAt = (moment: Pick<Moment, 'stored'>): number =>
    equations.accountOf(moment, 1).volume - sumOf(equations.contentOf(moment, 0).amounts);
  const polymer = polymerAt({ stored: equations.stored(0, equations.start) });
  const profileAt = (moment: Moment): number[][] => {
    const points = pointsOf(statesAt(moment)[0]);
    const [fluxes, diffusivities] = [new Float64Array(2), new Float64Array(2)];
    return points.map(({ height, composition }, point) => {
      const [low, high] = [points[point - 1] ?? points[point], points[point + 1] ?? points[point]];
      mixture.pastPolymer(low.composition, high.composition, fluxes, diffusivities);
      const [first, second] = fluxes.map((flux) => flux / (high.height - low.height));
      // The polymer moves against the two liquids, so that no volume does.
      const velocity =
        (given.densities[0] * first + given.densities[1] * second) / mixture.densityOf(composition) - first - second;
      return [height, ...mixture.massesOf(composition), velocity];
    });
  };
  return {
    equations,
    conditions,
    start: equations.start,
    firstStep: equations.firstStep(0),
    alarms: [
      { name: STARTED, level: unresolved },
      inAnyCell(BINODAL, (first, second) => BEYOND - beyond(first, second)),
      inAnyCell(SPINODAL, (first, second) => mixture.stability(first, second), 'end'),
      ...(hasBath ? [vitrifying] : []),
    ],
    values(moment, when) {
      const [film, bath] = statesAt(moment);
      const massesAt = (place: string, composition: Float64Array): [string, number][] =>
        mixture.massesOf(composition).map((mass, nth) => [`${COMPONENTS[nth]}At${place}`, mass]);
      return {
        thickness: film.thickness,
        ...Object.fromEntries([
          ...massesAt('Support', film.inner),
          ...(moment.time > 0 ? massesAt('Interface', film.outer) : []),
        ]),
        ...(hasBath && moment.time > 0 && { solventInBath: bath.inner[0], ...activitiesAt(bath.inner[0]) }),
        metastableShare:
          sumOf(film.volumes.filter((_, cell) => beyond(film.values[2 * cell], film.values[2 * cell + 1]) > BEYOND)) /
          film.thickness,
        binodalTime: when(BINODAL)?.time ?? Number.NaN,
        binodalDepth: when(BINODAL)?.kept ?? Number.NaN,
        spinodalTime: when(SPINODAL)?.time ?? Number.NaN,
        spinodalDepth: when(SPINODAL)?.kept ?? Number.NaN,
        polymerError: polymerAt(moment) / polymer - 1,
      };
    },
    table(name, moment, isLast) {
      if (moment.time === 0) return [];
      if (name === 'profile') return profileAt(moment);
      const curves = {
        path: pointsOf(statesAt(moment)[0]).map(({ composition }) => composition),
        ...(isLast && { binodal: mixture.binodal, spinodal: mixture.spinodal }),
      };
      return Object.entries(curves).flatMap(([curve, points]) =>
        points.map((point) => mixture.massesOf(point)).map(([first, second, third]) => [curve, second, first, third]),
      );
    },
    warnings: (_, when) =>
      [BINODAL, SPINODAL]
        .filter((name) => Number(when(name)?.time) <= 1.001 * Number(when(STARTED)?.time))
        .map((name) => `As soon as ${STARTED}, ${name}. Take that as happening at once.`),
    entities: (moment) => profileAt(moment).slice(1, -1),
  };
}

const atPlaces = ['Support', 'Interface'].flatMap((place) =>
  COMPONENTS.map((name) => [
    `${name}At${place}`,
    quantity(`In the film, at its ${place.toLowerCase()}`, 'mass fraction'),
  ]),
);

export const wetCasting = defineCourse({
  name: 'wet-casting',
  description: 'A film of polymer solution trades its solvent for the nonsolvent of a bath, and shrinks.',
  options: castingOptions,
  timeUnit: 's',
  fixed: ['start', 'thickness', 'interface', 'cells', 'densities'],
  entity: () => ({ name: 'cell', fields: ['position', ...COMPONENTS, 'velocity'] }),
  readings: ({ interface: kind }) => ({
    values: {
      thickness: quantity('L', 'cm'),
      ...Object.fromEntries(atPlaces),
      ...(kind === 'equilibrium' && {
        solventInBath: quantity('Its volume fraction in the bath, at the interface'),
        solventActivity: quantity('There, by Flory and Huggins', undefined, { beside: 'givenActivity' }),
        givenActivity: quantity('There, by the given law'),
      }),
      metastableShare: quantity('Of the film, beyond the binodal'),
      binodalTime: outcome('When the film first crossed the binodal', 's'),
      binodalDepth: outcome('How far below the interface', 'cm'),
      spinodalTime: outcome('When it entered the spinodal', 's'),
      spinodalDepth: outcome('How far below the interface', 'cm'),
      polymerError: outcome("The relative change of the polymer's volume"),
    },
    tables: {
      profile: {
        height: quantity('Above the support', 'cm'),
        ...Object.fromEntries(COMPONENTS.map((name) => [name, quantity(`Of the ${name}`, 'mass fraction')])),
        velocity: quantity('The mass average', 'cm/s'),
      },
      'composition-path': ternaryTable(
        ['solvent', 'nonsolvent', 'polymer'],
        'Mass fractions across the film, with the binodal and the spinodal',
      ),
    },
  }),
  build,
});
