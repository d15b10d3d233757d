import type * as worker from "../worker.ts";
import { limitsOf, thisMachine } from "./machine-limits.ts";
import { Threads } from "./threads.ts";

type Tasks = typeof worker;
type Input<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Output<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

export const MOST_THREADS = 256;

/**
 * Each of Electron's processes, a utility process too, keeps its WebAssembly memories within 1 TB of addresses, at 8 GB
 * each: about 125. A thread has up to four. This leaves room for the main thread, a training and some single threads.
 */
const MOST_ELECTRON_THREADS = 22;
const MEMORY_BYTES = { thread: 300e6, spare: 400e6 };

/** Of the pools that are open. */
let threadsGranted = 0;

const mostThreadsAtOnce = () => (process.versions.electron ? MOST_ELECTRON_THREADS : Infinity);

/** One for each core that this process may use, as far as the free memory goes. */
export function defaultThreads(machine = thisMachine()): number {
  const { cores, freeBytes } = limitsOf(machine);
  const fitting = Math.floor((freeBytes - MEMORY_BYTES.spare) / MEMORY_BYTES.thread);
  return Math.max(1, Math.min(cores, fitting, mostThreadsAtOnce(), MOST_THREADS));
}

/** Worker threads for one job. Close it when the job ends. */
export class Pool {
  readonly threads: number;
  /** None from a rest until the next task. */
  #current: Threads | undefined;
  #ending: Promise<unknown> | undefined;
  #closing: Promise<void> | undefined;

  constructor(wantedThreads = defaultThreads()) {
    const threads = Math.max(1, Math.min(wantedThreads, mostThreadsAtOnce() - threadsGranted));
    threadsGranted += threads;
    this.threads = threads;
    this.#current = new Threads(threads);
  }

  run<Name extends keyof Tasks>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    // It would start new threads, which nothing would stop.
    if (this.#closing) return Promise.reject(new Error("The work was stopped."));
    this.#current ??= new Threads(this.threads);
    return this.#current.run(name, input);
  }

  /** Runs the task on each input, a few ahead, and yields in the inputs' order whatever the number of threads. */
  async *inOrder<Name extends keyof Tasks>(
    name: Name,
    inputs: Iterable<Input<Name>>,
  ): AsyncGenerator<Output<Name>, void> {
    const pending: Promise<Output<Name>>[] = [];
    for (const input of inputs) {
      const output = this.run(name, input);
      // It is awaited in its turn; until then its failure must not count as unhandled.
      output.catch(() => {});
      if (pending.push(output) > 2 * this.threads) yield await pending.shift()!;
    }
    while (pending.length > 0) yield await pending.shift()!;
  }

  /** Ends the threads unless one is busy, which alone is sure to give their memory back. The next task starts new ones. */
  async rest(): Promise<void> {
    if (this.#current?.isIdle) await this.#endThreads();
  }

  /** Stops the threads, failing the tasks under way: this is also how a job is cancelled. */
  close(): Promise<void> {
    this.#closing ??= this.#endThreads().finally(() => {
      threadsGranted -= this.threads;
    });
    return this.#closing;
  }

  async #endThreads(): Promise<void> {
    this.#ending = Promise.all([this.#ending, this.#current?.end()]);
    this.#current = undefined;
    await this.#ending;
  }
}
