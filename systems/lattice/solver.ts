import { InputError } from '../../engine/errors.js';
import { justAfter } from '../../engine/schedule/clock.js';
import type { Effort, System, SystemContext } from '../../engine/schedule/system.js';
import { MemoryError } from '../../engine/world/memory.js';
import { ExactKinetics } from './kinetic/exact.js';
import { ParallelKinetics } from './kinetic/parallel.js';
import type { Method } from './methods/method.js';
import { RejectionFree } from './methods/rejection-free.js';
import { Sequential } from './methods/sequential.js';
import type { LatticeModel } from './model.js';
import type { Rule } from './rules.js';
import type { MethodName } from './sections.js';
import { Sublattice } from './sublattice/sublattice.js';

/** Hands the rules to the scenario's method, which a stage may change. */
export class LatticeSolver implements System {
  /** One sweep; or none, if the run starts under a kinetic method. */
  readonly step?: number;
  private readonly methods = new Map<MethodName, Method>();
  private lastAtWork?: Method;

  constructor(
    private readonly model: LatticeModel,
    private readonly context: SystemContext,
  ) {
    this.step = model.timeUnit === 'sweeps' ? 1 : undefined;
  }

  configure(): void {
    const rules = (this.context.rules as Rule[]).filter(({ rate }) => rate > 0);
    this.model.journal.configure(rules);
    try {
      this.method.configure(rules);
    } catch (error) {
      throw error instanceof MemoryError ? new InputError(error.message, ['space', 'size']) : error;
    }
  }

  advance(from: number, to: number, deadline: number): number {
    const { method } = this;
    if (method !== this.lastAtWork) method.restore?.(null);
    this.lastAtWork = method;
    return this.model.journal.during(() => method.advance(from, to, deadline));
  }

  effort(): Effort {
    return this.method.effort();
  }

  idleSince(): number | undefined {
    return this.method.idleSince?.();
  }

  save(): unknown {
    return this.method.save?.() ?? null;
  }

  restore(state: unknown): void {
    this.lastAtWork = this.method;
    this.method.restore?.(state);
  }

  fork(): void {
    this.restore(null);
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
    const { model } = this;
    const { world, random, threads } = this.context;
    const nextStop = (time: number): number => (this.step ? Math.floor(time) + 1 : justAfter(time));
    switch (name) {
      case 'sequential':
        return new Sequential(model, random);
      case 'rejection-free':
        return new RejectionFree(model, random, nextStop);
      case 'sublattice':
        return new Sublattice(model, world.memory, random, threads);
      case 'kinetic':
        return new ExactKinetics(model, world.memory, random, nextStop);
      case 'kinetic-parallel':
        return new ParallelKinetics(model, world.memory, random, nextStop, threads);
    }
  }
}
