import { under } from '../../engine/errors.js';
import type { Effort, System, SystemContext } from '../../engine/schedule/system.js';
import type { Method } from './methods/method.js';
import { type PendingEvent, RejectionFree } from './methods/rejection-free.js';
import { Sequential } from './methods/sequential.js';
import type { LatticeModel } from './model.js';
import type { Rule } from './rules.js';
import type { MethodName } from './sections.js';
import { Sublattice } from './sublattice/sublattice.js';

/** Hands the rules to the scenario's method, which a stage may change. */
export class LatticeSolver implements System {
  /** One sweep. */
  readonly step = 1;
  private readonly methods = new Map<MethodName, Method>();
  /** The only thing that any method carries from one sweep to the next, beside the random stream. */
  private readonly pending: PendingEvent = { time: 0, totalRate: 0 };

  constructor(
    private readonly model: LatticeModel,
    private readonly context: SystemContext,
  ) {}

  configure(): void {
    const rules = (this.context.rules as Rule[]).filter(({ rate }) => rate > 0);
    under(['space', 'size'], () => this.method.configure(rules));
  }

  advance(from: number, to: number, deadline: number): number {
    if (this.model.sections.method !== 'rejection-free') this.restore({ time: 0, totalRate: 0 });
    return this.method.advance(from, to, deadline);
  }

  effort(): Effort {
    return this.method.effort();
  }

  save(): PendingEvent {
    return this.pending;
  }

  restore(pending: PendingEvent): void {
    Object.assign(this.pending, pending);
  }

  close(): void {
    for (const method of this.methods.values()) method.close?.();
  }

  private get method(): Method {
    const name = this.model.sections.method;
    const method = this.methods.get(name) ?? this.create(name);
    this.methods.set(name, method);
    return method;
  }

  private create(name: MethodName): Method {
    const { world, random, threads } = this.context;
    if (name === 'sequential') return new Sequential(this.model, random);
    if (name === 'rejection-free') return new RejectionFree(this.model, world, random, this.pending);
    return new Sublattice(this.model, world.memory, random, threads);
  }
}
