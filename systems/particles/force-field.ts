import { hermiteCubic } from '../../engine/numerics/hermite.js';
import { kernelFunctions, Records } from '../../engine/parallel/kernels.js';
import type { Box } from '../../engine/space/box.js';
import { unitsOf } from '../../engine/space/cells.js';
import type { Triple } from '../../engine/space/geometry.js';
import type { NeighbourSearch } from '../../engine/space/neighbour-search.js';
import type { SharedMemory } from '../../engine/world/memory.js';
import type { Interactions } from './interactions.js';
import { Field, Kind, Law, TABLE_PIECES, Trap } from './layout.js';
import { largestForce, lastWhere, OVERLAP_ENERGY, type Potential } from './potentials.js';
import type { ParticleSections } from './sections.js';

export const KERNEL = 'systems/particles';

/** The usual forces stay below this many units, and the largest that a potential allows within 16 times that. */
const USUAL_UNITS = 2 ** 22;
const HEADROOM = 16;

interface Kernel {
  energyAmong(field: number, found: number, count: number, species: number): number;
}

/** The interactions, as tables for the kernels. */
export class ForceField {
  /** Forces are added up as whole numbers of this, so the order of the sum cannot matter. */
  forceUnit = 1;
  private readonly record: Records;
  private readonly laws: Records;
  private readonly traps: Records;
  private readonly cubics: Float32Array[] = [];
  private readonly kernel: Kernel;
  private interactions?: Interactions;

  constructor(
    { pairs, traps }: ParticleSections,
    private readonly box: Box,
    private readonly memory: SharedMemory,
  ) {
    this.record = Records.allocate(memory, Field.Words);
    this.laws = Records.allocate(memory, Object.keys(pairs).length * Law.Words);
    this.traps = Records.allocate(memory, traps.length * Trap.Words);
    this.kernel = kernelFunctions(KERNEL, memory);
  }

  get address(): number {
    return this.record.addressOf();
  }

  lawAddress(law: number): number {
    return this.laws.addressOf(law * Law.Words);
  }

  configure(interactions: Interactions): void {
    this.interactions = interactions;
    const { laws, traps, beta } = interactions;
    const usualForces = laws.map(({ potential }) =>
      Math.max(
        largestForce(potential) / HEADROOM,
        (OVERLAP_ENERGY * potential.scale) / (potential.lennardJones?.sigma ?? potential.cutoff),
      ),
    );
    this.forceUnit = Math.max(1 / (beta * this.box.longestRange), ...usualForces) / USUAL_UNITS;
    this.record.words.set([this.laws.addressOf(), laws.length, this.traps.addressOf(), traps.length]);
    for (const [law, { potential, partners }] of laws.entries()) {
      this.laws.words.set(partners, law * Law.Words + Law.Partners);
      this.writeLaw(law, potential);
    }
    const [unit, perLength] = unitsOf(this.box);
    for (const [index, { mask, stiffness, radius, center, along }] of traps.entries()) {
      const { words, singles } = this.traps;
      const at = index * Trap.Words;
      words[at + Trap.Mask] = mask;
      singles.set([stiffness / this.forceUnit, radius], at + Trap.Stiffness);
      words.set(
        center.map((coordinate, axis) => Math.round(coordinate * perLength[axis])),
        at + Trap.Center,
      );
      singles.set(
        along.map((acts, axis) => acts * unit[axis]),
        at + Trap.Unit,
      );
    }
  }

  /** The energy that a particle of this species would have here, from the traps and from all in the search but one. */
  energyAt(search: NeighbourSearch, species: number, place: Triple, except = -1): number {
    const interactions = this.interactions as Interactions;
    const partners = interactions.partnersOf(species);
    const count = partners && search.around(place, interactions.range, partners, except);
    const fromPairs = count && this.kernel.energyAmong(this.address, search.found.addressOf(), count, species);
    return fromPairs + interactions.trapEnergy(species, place);
  }

  private writeLaw(law: number, potential: Potential): void {
    const { forceUnit } = this;
    const { cutoff, core, lennardJones } = potential;
    const [words, singles] = [this.laws.words.subarray(law * Law.Words), this.laws.singles.subarray(law * Law.Words)];
    const near = Math.max(
      core,
      lastWhere(potential, (distance) => Math.abs(potential.force(distance)) > 0.9 * USUAL_UNITS * forceUnit),
    );
    words[Law.Kind] = lennardJones ? Kind.LennardJones : Kind.Table;
    singles.set([cutoff * cutoff, near * near, core * core], Law.CutoffSquared);
    if (lennardJones) {
      const { epsilon, sigma, shift } = lennardJones;
      singles.set([sigma * sigma, 4 * epsilon, shift, (48 * epsilon) / (sigma * sigma * forceUnit)], Law.SigmaSquared);
      return;
    }
    // One piece more than is needed, so that rounding at the cutoff stays within the table.
    this.cubics[law] ??= this.memory.allocate('float32', 4 * (TABLE_PIECES + 1));
    const width = (cutoff - core) / TABLE_PIECES;
    for (let piece = 0; piece < TABLE_PIECES; piece++) {
      const [from, to] = [core + piece * width, core + (piece + 1) * width];
      const cubic = hermiteCubic(
        potential.energy(from),
        potential.energy(to),
        -width * potential.force(from),
        -width * potential.force(to),
      );
      this.cubics[law].set(cubic, 4 * piece);
    }
    words[Law.Cubics] = this.cubics[law].byteOffset;
    singles.set([core, 1 / width], Law.Start);
    singles[Law.Strength] = -1 / (width * forceUnit);
  }
}
