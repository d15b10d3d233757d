import { Piscina } from "piscina";
import { installedPath } from "../../installation/paths.ts";
import type * as worker from "../worker.ts";
import { limitsOf, thisMachine } from "./machine-limits.ts";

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

/** Under a larger limit V8 lets garbage pile up to several times what a thread holds. */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 1536, maxYoungGenerationSizeMb: 48 };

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
  readonly #piscina: Piscina;
  /** The ids of the threads that have loaded their modules. */
  readonly #loaded = new Set<number>();
  #closing: Promise<void> | undefined;

  constructor(wantedThreads = defaultThreads()) {
    const threads = Math.max(1, Math.min(wantedThreads, mostThreadsAtOnce() - threadsGranted));
    threadsGranted += threads;
    this.threads = threads;
    this.#piscina = new Piscina({
      filename: installedPath("dist/main/worker.js"),
      // Two start at once, while the job is still being planned; more only if there is work for them.
      minThreads: Math.min(threads, 2),
      maxThreads: threads,
      idleTimeout: 60_000,
      recordTiming: false,
      resourceLimits: HEAP_LIMITS,
    });
    // A thread that dies also fails its task, which is where the job hears of it.
    this.#piscina.on("error", () => {});
    // A thread's first message says that it has loaded. Piscina announces later threads then, but the first ones at once.
    const firstIds = this.#piscina.threads.map(({ threadId }) => threadId);
    for (const thread of this.#piscina.threads) thread.once("message", () => this.#loaded.add(thread.threadId));
    this.#piscina.on("workerCreate", ({ id }: { id: number }) => firstIds.includes(id) || this.#loaded.add(id));
  }

  run<Name extends keyof Tasks>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    // Piscina would start new threads for it, which nothing would stop.
    if (this.#closing) return Promise.reject(new Error("The work was stopped."));
    return this.#piscina.run(input, { name });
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

  /** Stops the threads, failing the tasks under way: this is also how a job is cancelled. */
  close(): Promise<void> {
    // Destroyed a second time while its threads are ending, Piscina takes them for dead ones, and replaces them.
    this.#closing ??= this.#destroyOnceLoaded().finally(() => {
      threadsGranted -= this.threads;
    });
    return this.#closing;
  }

  /** V8 can abort the whole process if a thread is ended while it evaluates modules, as after a top-level await. */
  async #destroyOnceLoaded(): Promise<void> {
    for (;;) {
      const loading = this.#piscina.threads.find(({ threadId }) => !this.#loaded.has(threadId));
      if (!loading) return this.#piscina.destroy();
      loading.ref();
      await new Promise((resolve) => loading.once("message", resolve).once("exit", resolve));
    }
  }
}
