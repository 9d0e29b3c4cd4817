import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

/** Tells a thread whether a worker has died, without its event loop, which does not turn while it waits at a barrier. */
export class Lifeline {
  /** For the worker, which may send its last words through it. */
  readonly workersEnd: MessagePort;
  private port: MessagePort;
  private cause?: string;

  constructor() {
    ({ port1: this.workersEnd, port2: this.port } = new MessageChannel());
  }

  /** Nothing while the worker lives. */
  causeOfDeath(): string | undefined {
    this.cause ??= receiveMessageOnPort(this.port)?.message;
    try {
      // However a worker ends, its port closes, and so does this one. A closed port cannot be transferred.
      if (!this.cause) this.port = structuredClone(this.port, { transfer: [this.port] });
    } catch {
      this.cause = 'it ended, perhaps for lack of memory';
    }
    return this.cause;
  }
}
