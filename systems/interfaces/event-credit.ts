import { kernelFunctions, Records } from '../../engine/parallel/kernels.js';
import type { SharedMemory } from '../../engine/world/memory.js';
import type { LatticeModel } from '../lattice/model.js';
import type { Events, Listener } from '../reactions/journal.js';
import { Logged } from '../reactions/journal-layout.js';
import { Job } from './layout.js';
import { LivePhases } from './live-phases.js';
import type { ProfileSums } from './profile-sums.js';

interface Kernel {
  credit(job: number, events: number, first: number, end: number): number;
}

/** Credits each event to its distance from the condensate, and to the phase that its sites were in just before it. */
export class EventCredit implements Listener {
  listening = false;
  readonly phases: LivePhases;
  /** Each site's, as the kernel counts them. */
  readonly distances: Int32Array;
  private readonly job: Records;
  private readonly kernel: Kernel;

  /** @param chosen By species, whether the condensate may hold it. */
  constructor(
    private readonly model: LatticeModel,
    private readonly chosen: Uint8Array,
    { sums, cellLength }: ProfileSums,
    memory: SharedMemory,
  ) {
    this.phases = new LivePhases(model.geometry, memory);
    this.distances = memory.allocate('int32', model.geometry.sites);
    this.kernel = kernelFunctions('systems/interfaces', memory);
    this.job = Records.allocate(memory, Job.Words);
    const { words } = this.job;
    words[Job.Distances] = this.distances.byteOffset;
    words[Job.Contacts] = this.phases.contacts.byteOffset;
    words[Job.Standings] = this.phases.condensed.standing.byteOffset;
    words[Job.Chosen] = memory.store('uint8', chosen).byteOffset;
    words[Job.Sums] = sums.byteOffset;
    words[Job.CellLength] = cellLength;
    model.journal.listeners.push(this);
  }

  hear(events: Events): void {
    const { job, kernel, phases, chosen } = this;
    const { words, end } = events;
    job.setReal(Job.Beta, this.model.energies.beta);
    job.words[Job.Drives] = this.model.journal.drives.byteOffset;
    const credit = (first: number): number => kernel.credit(job.addressOf(0), events.addressOf(0), first, end);
    for (let event = credit(0); event < end; event = credit(event + Logged.Words)) {
      const change = words[event + Logged.Change];
      phases.set(words[event + Logged.Site], chosen[(change >> 8) & 255]);
      if (words[event + Logged.Partner] >= 0) phases.set(words[event + Logged.Partner], chosen[change >> 24]);
    }
  }
}
