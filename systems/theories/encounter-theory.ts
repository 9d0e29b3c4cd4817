import { z } from 'zod';
import { InputError, under } from '../../engine/errors.js';
import { pow } from '../../engine/numerics/elementary.js';
import { inspect } from '../../engine/run/summary.js';
import { defineSystem, type Outputs, type Sample } from '../../engine/schedule/system.js';
import { AXES } from '../../engine/space/geometry.js';
import { readStoredState } from '../../engine/storage/stored-state.js';
import { BOX } from '../particles/model.js';
import { type Emulsion, encounterTime, insideTime, outsideTime, smoluchowskiTime } from './five-state.js';

const positive = z.number().positive();

const options = z.object({
  droplets: z.number().nonnegative().describe('Their mean number.'),
  dropletVolume: positive,
  volume: positive.describe('Of the box.'),
  diffusionInside: positive,
  diffusionOutside: positive,
  residenceTime: positive,
  entryTime: positive.describe('To enter one given droplet.'),
  radius: positive.default(1).describe('Within which two particles meet.'),
  run: z.string().default('').describe('A run directory, whose measurements then replace all of those but the radius.'),
});

const time = (description: string): { description: string; unit: string } => ({ description, unit: 'time' });

const OUTPUTS: Outputs = {
  values: {
    encounterTime: time('T_e: the slowest decay time of the pairs that have not met'),
    measuredEncounterTime: time('What the run measured'),
    uniformEncounterTime: time("T₀: Smoluchowski's time in the box without droplets"),
    encounterTimeInside: time("τ_d: Smoluchowski's time in one droplet"),
    encounterTimeOutside: time("τ_c: Smoluchowski's time outside the droplets"),
    optimalResidenceTime: time('Where T_e has its deepest minimum, if it has one'),
    droplets: { description: 'The input: mean number of droplets' },
    dropletVolume: { description: 'The input: mean volume of a droplet', unit: 'volume' },
    diffusionInside: { description: 'The input: diffusion coefficient in a droplet', unit: 'length²/time' },
    diffusionOutside: { description: 'The input: diffusion coefficient outside', unit: 'length²/time' },
    residenceTime: time('The input: mean stay in a droplet'),
    entryTime: time('The input: time to enter one given droplet'),
  },
  tables: {
    'encounter-times': {
      residenceTime: { ...time('Varied, with all else held'), log: true },
      encounterTime: time('T_e'),
    },
  },
};

/** The table runs over so many decades on each side of τ_d. */
const DECADES = 3;
const ROWS_PER_DECADE = 50;

interface Inputs extends Emulsion {
  readonly measured?: number | null;
}

function measuredIn(directory: string, radius: number): Inputs {
  const { status, values, averages } = inspect(directory);
  if (status !== 'finished') throw new InputError(`That run is ${status}. Finish it with "ripen resume".`);
  const { columns } = readStoredState(directory);
  const size = AXES.map((axis) => columns[`${BOX}.${axis}`]?.data[0]);
  if (!size[2]) throw new InputError('The theory is for particles in three dimensions, and that run has none.');
  const need = (name: string, observer: string, value: number | null | undefined = values[name]): number => {
    if (value === undefined)
      throw new InputError(`That run did not record ${name}. Give it the observer "${observer}".`);
    if (value === null || value < 0)
      throw new InputError(`That run has no usable ${name} yet. Take it further with "ripen resume --until".`);
    return value;
  };
  const mean = (name: string): number =>
    need(name, 'droplets', averages[name]?.mean ?? (name in values ? null : undefined));
  const droplets = mean('dropletCount');
  const ofDroplets = (read: () => number): number => (droplets > 0 ? read() : Number.NaN);
  return {
    droplets,
    dropletVolume: droplets && mean('dropletVolume'),
    volume: size[0] * size[1] * size[2],
    diffusionInside: ofDroplets(() => need('diffusionCore', 'droplet-diffusion')),
    diffusionOutside: need('diffusionOutside', 'droplet-diffusion'),
    residenceTime: ofDroplets(() => need('residenceTime', 'residence')),
    entryTime: ofDroplets(() => need('entryTime', 'residence')),
    radius,
    measured: values.encounterTime,
  };
}

function report(inputs: Inputs, sample: Sample): void {
  const { volume, radius, measured, ...shown } = inputs;
  const curve = Array.from({ length: inputs.droplets && 2 * DECADES * ROWS_PER_DECADE + 1 }, (_, row) => {
    const residenceTime = insideTime(inputs) * pow(10, row / ROWS_PER_DECADE - DECADES);
    return [residenceTime, encounterTime({ ...inputs, residenceTime })];
  });
  for (const row of curve) sample.addRow('encounter-times', row);
  const minima = curve.filter(([, value], row) => value < curve[row - 1]?.[1] && value <= curve[row + 1]?.[1]);
  sample.record({
    encounterTime: encounterTime(inputs),
    measuredEncounterTime: measured ?? Number.NaN,
    uniformEncounterTime: smoluchowskiTime(volume, inputs.diffusionOutside, radius),
    encounterTimeInside: insideTime(inputs),
    encounterTimeOutside: outsideTime(inputs),
    optimalResidenceTime: minima.sort((a, b) => a[1] - b[1])[0]?.[0] ?? Number.NaN,
    ...shown,
  });
}

export const encounterTheory = defineSystem({
  name: 'five-state',
  role: 'observer',
  description: 'The time for two particles to meet in an emulsion, from a five-state master equation.',
  options,
  trigger: { at: 0 },
  create(context) {
    let inputs: Inputs;
    return {
      outputs: OUTPUTS,
      configure() {
        const { run, ...given } = context.options;
        inputs = run ? under(['run'], () => measuredIn(context.path(run), given.radius)) : given;
        if (inputs.droplets * inputs.dropletVolume >= inputs.volume) {
          throw new InputError('The droplets would fill the box. Use fewer or smaller ones.', ['dropletVolume']);
        }
      },
      observe: (sample) => report(inputs, sample),
    };
  },
});
