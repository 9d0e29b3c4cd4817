// Numbered tasks whose results depend on nothing but the task. So threads may work ahead, and what is not needed is dropped.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';
import { InputError, messageOf, WorkerError } from '../errors.js';

/** Does a task, and yields wherever it may be put aside. */
export type Doer<Task, Result> = (task: Task) => Generator<void, Result>;

export interface Batch<Task> {
  readonly name: string;
  /** Nothing beyond the last, if there is one. */
  task(index: number): Task | undefined;
}

export interface Pool<Task, Result> {
  /** Nothing if it is not ready by the deadline. Within a batch, ask in rising order. A new batch ends the one before. */
  result(batch: Batch<Task>, index: number, deadline: number): Result | undefined;
  close(): void;
}

enum Word {
  /** The number of the batch in hand. */
  Batch = 0,
  Answers = 1,
}

interface Question<Task> {
  readonly batch: number;
  readonly index: number;
  readonly task: Task;
}

interface Answer<Result> extends Omit<Question<never>, 'task'> {
  readonly result?: Result;
  readonly failure?: { readonly message: string; readonly isInput: boolean };
}

/** Tasks that a worker holds, so that it has the next at hand; and how far, for each, they may run ahead of a slow one. */
const TASKS_IN_HAND = 3;
const LEAD = 256;

/** On the calling thread. */
export class LocalPool<Task, Result> implements Pool<Task, Result> {
  private current?: { batch: string; index: number; steps: Generator<void, Result> };

  constructor(private readonly doer: Doer<Task, Result>) {}

  result(batch: Batch<Task>, index: number, deadline: number): Result | undefined {
    if (this.current?.batch !== batch.name || this.current.index !== index)
      this.current = { batch: batch.name, index, steps: this.doer(batch.task(index) as Task) };
    do {
      const step = this.current.steps.next();
      if (step.done) return step.value;
    } while (performance.now() < deadline);
    return undefined;
  }

  close(): void {}
}

/** On workers, whose script calls `serveTasks`. The calling thread only deals the tasks out. */
export class WorkerPool<Task, Result> implements Pool<Task, Result> {
  private readonly words = new Int32Array(new SharedArrayBuffer(8));
  private readonly hands: { worker: Worker; port: MessagePort; tasks: number }[];
  private readonly answers = new Map<number, Answer<Result>>();
  private batch?: string;
  private dealt = 0;
  private death?: string;

  constructor(threads: number, script: string, brief: unknown) {
    this.hands = Array.from({ length: threads }, () => {
      const { port1: port, port2: theirs } = new MessageChannel();
      const data = { brief, port: theirs, words: this.words };
      const worker = new Worker(script, { workerData: data, transferList: [theirs], execArgv: [] });
      const note = (reason: string): void => {
        this.death ??= reason;
      };
      worker.on('error', (error) => note(messageOf(error))).on('exit', () => note('it ended'));
      worker.unref();
      return { worker, port, tasks: 0 };
    });
  }

  result(batch: Batch<Task>, index: number, deadline: number): Result | undefined {
    const { words, answers } = this;
    if (this.death) throw new WorkerError(this.death);
    if (batch.name !== this.batch) {
      [this.batch, this.dealt] = [batch.name, index];
      Atomics.add(words, Word.Batch, 1);
      answers.clear();
    }
    for (;;) {
      const heard = Atomics.load(words, Word.Answers);
      this.collect();
      this.deal(batch, index + LEAD * this.hands.length);
      const { result, failure } = answers.get(index) ?? {};
      if (failure) throw failure.isInput ? new InputError(failure.message) : new Error(failure.message);
      if (answers.delete(index)) return result;
      if (performance.now() >= deadline) return undefined;
      Atomics.wait(words, Word.Answers, heard, deadline - performance.now());
    }
  }

  close(): void {
    for (const { worker } of this.hands) void worker.terminate();
  }

  private collect(): void {
    for (const hand of this.hands) {
      for (let received = receiveMessageOnPort(hand.port); received; received = receiveMessageOnPort(hand.port)) {
        const answer: Answer<Result> = received.message;
        if (answer.batch === this.words[Word.Batch]) this.answers.set(answer.index, answer);
        hand.tasks--;
      }
    }
  }

  private deal(batch: Batch<Task>, end: number): void {
    for (; this.dealt < end; this.dealt++) {
      const idlest = this.hands.reduce((best, hand) => (hand.tasks < best.tasks ? hand : best));
      const task = idlest.tasks < TASKS_IN_HAND ? batch.task(this.dealt) : undefined;
      if (task === undefined) return;
      idlest.port.postMessage({ batch: this.words[Word.Batch], index: this.dealt, task } satisfies Question<Task>);
      idlest.tasks++;
    }
  }
}

/** The whole work of a pool's worker. */
export async function serveTasks<Brief, Task, Result>(
  open: (brief: Brief) => Promise<Doer<Task, Result>>,
): Promise<void> {
  const { brief, port, words } = workerData as { brief: Brief; port: MessagePort; words: Int32Array };
  const doer = await open(brief);
  const work = ({ batch, task }: Question<Task>): Pick<Answer<Result>, 'result' | 'failure'> => {
    try {
      for (const steps = doer(task); Atomics.load(words, Word.Batch) === batch; ) {
        const step = steps.next();
        if (step.done) return { result: step.value };
      }
      return {};
    } catch (error) {
      return { failure: { message: messageOf(error), isInput: error instanceof InputError } };
    }
  };
  port.on('message', (question: Question<Task>) => {
    port.postMessage({ batch: question.batch, index: question.index, ...work(question) });
    Atomics.add(words, Word.Answers, 1);
    Atomics.notify(words, Word.Answers);
  });
}
