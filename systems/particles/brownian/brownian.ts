import { InputError } from '../../../engine/errors.js';
import type { Random } from '../../../engine/random/random.js';
import { drawKey, threefryKey } from '../../../engine/random/threefry-key.js';
import type { SharedMemory } from '../../../engine/world/memory.js';
import type { Crew } from '../crew.js';
import { MOST_SPECIES, Stage } from '../layout.js';
import type { ParticleModel } from '../model.js';
import type { BrownianRule, Mover } from '../rules.js';
import { overlapError, thrownError, worstOverlap } from './faults.js';
import { Motion } from './layout.js';
import { WorkingCopy } from './working-copy.js';

/** The default skin, in spreads of one step. The lists then last some forty steps. */
const SKIN = 54;
/**
 * As fractions of the shortest side. They keep any travel between two sorts under half of it, so that it can be told from
 * its periodic images.
 */
const LONGEST = { spread: 1 / 20, drift: 1 / 16, skin: 1 / 8 };
/** Between two looks at the clock, about this many particles are moved. */
const MOVES_BETWEEN_LOOKS = 10_000;

/**
 * Brownian dynamics. A particle's noise follows from its id and the step, and the force on it is a sum of whole numbers. So
 * the trajectory depends neither on the order of the particles, nor on the lists, nor on the threads.
 */
export class Brownian implements Mover {
  readonly path = 'brownian: SIMD forces from neighbour lists';
  /** Of the noise. */
  key: number[];
  private readonly spreads: Float32Array;
  private copy?: WorkingCopy;
  /** What the working copy stands for. */
  private loaded?: { version: number; watches: number; skin: number };
  private skin = 0;
  private longestDrift = 0;

  constructor(
    private readonly model: ParticleModel,
    private readonly memory: SharedMemory,
    random: Random,
    private readonly crew: () => Crew,
  ) {
    this.key = drawKey(random);
    this.spreads = memory.allocate('float32', MOST_SPECIES);
  }

  configure({ skin }: BrownianRule): void {
    const { box, sections, diffusion, interactions } = this.model;
    const spreads = diffusion.map((coefficient) => Math.sqrt(2 * coefficient * sections.timeStep));
    const [spread, side] = [Math.max(...spreads), Math.min(...box.size.slice(0, box.dimensions))];
    const refuse = (why: string, largest: number): never => {
      throw new InputError(`${why}. Use less than ${largest.toPrecision(2)}.`, ['timeStep']);
    };
    if (spread > LONGEST.spread * side) {
      refuse(
        'One step would carry a particle too far across the box',
        sections.timeStep * ((LONGEST.spread * side) / spread) ** 2,
      );
    }
    for (const [species, coefficient] of diffusion.entries()) {
      const stiffness = interactions.traps.reduce(
        (sum, trap) => sum + ((trap.mask >> species) & 1) * trap.stiffness,
        0,
      );
      const relaxation = 1 / (coefficient * interactions.beta * stiffness);
      if (sections.timeStep >= relaxation)
        refuse('One step would carry a particle past the centre of its trap', relaxation);
    }
    const shortestCutoff = Math.min(...interactions.laws.map(({ potential }) => potential.cutoff));
    this.spreads.set(spreads);
    this.skin = Math.min(
      skin ?? Math.min(interactions.laws.length > 0 ? SKIN * spread : side, shortestCutoff),
      LONGEST.skin * side,
    );
    this.longestDrift = Math.min(shortestCutoff, LONGEST.drift * side);
  }

  advance(from: number, to: number, deadline: number): number {
    const { model, skin } = this;
    // Two particles at the very same place exert no force, so the kernel would miss them.
    if (from === 0) this.refuseOverlap(0, 1);
    const copy = this.upToDate();
    const { words } = copy;
    const stepsBetweenLooks = Math.ceil(MOVES_BETWEEN_LOOKS / (model.count + 1));
    let step = from;
    do {
      if (words[Motion.Stale]) copy.renew();
      words[Motion.Step] = step;
      words[Motion.Step + 1] = step / 2 ** 32;
      this.crew().run(copy, Stage.Forces, Stage.Move);
      if (words[Motion.Overlap] || words[Motion.Thrown]) this.fail(copy, step);
    } while (++step < to && (step % stepsBetweenLooks > 0 || performance.now() < deadline));
    copy.store();
    model.changed();
    this.loaded = { version: model.version, watches: model.watchers.pairs.length, skin };
    return step;
  }

  private upToDate(): WorkingCopy {
    const { model, loaded, skin } = this;
    this.copy ??= new WorkingCopy(model, this.memory, this.crew());
    const { copy } = this;
    if (loaded?.version === model.version && loaded.watches === model.watchers.pairs.length && loaded.skin === skin)
      return copy;
    copy.words.set(threefryKey(this.key), Motion.Key);
    copy.words[Motion.SpeciesSpreads] = this.spreads.byteOffset;
    copy.singles[Motion.Mobility] = (model.interactions.beta * model.field.forceUnit) / 2;
    copy.singles[Motion.LongestDrift] = this.longestDrift ** 2;
    copy.load(skin);
    return copy;
  }

  /** @param within The fraction of its core within which a pair is refused. */
  private refuseOverlap(step: number, within: number): void {
    const overlap = worstOverlap(this.model);
    if (overlap && overlap.distance < within * overlap.core) throw overlapError(this.model, overlap, step);
  }

  private fail(copy: WorkingCopy, step: number): never {
    const { model } = this;
    if (copy.words[Motion.Overlap]) {
      copy.store();
      model.changed();
      this.refuseOverlap(step, Number.POSITIVE_INFINITY);
    }
    throw thrownError(model, copy.cells.index[copy.words[Motion.Thrown] - 1], this.longestDrift, step);
  }
}
