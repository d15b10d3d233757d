import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { installedPath } from "../../installation/paths.ts";
import type * as worker from "../worker.ts";

type Tasks = typeof worker;
type Input<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Output<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

export const MOST_THREADS = 256;

export function defaultThreads(): number {
  return Math.min(availableParallelism(), MOST_THREADS);
}

/** Worker threads for one job. Close it when the job ends. */
export class Pool {
  readonly #threads: number;
  readonly #piscina: Piscina;
  /** The ids of the threads that have loaded their modules. */
  readonly #loaded = new Set<number>();
  #closing: Promise<void> | undefined;

  constructor(threads = defaultThreads()) {
    this.#threads = threads;
    this.#piscina = new Piscina({
      filename: installedPath("dist/main/worker.js"),
      // Two start at once, while the job is still being planned; more only if there is work for them.
      minThreads: Math.min(threads, 2),
      maxThreads: threads,
      idleTimeout: 60_000,
      recordTiming: false,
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
      if (pending.push(output) > 2 * this.#threads) yield await pending.shift()!;
    }
    while (pending.length > 0) yield await pending.shift()!;
  }

  /** Stops the threads, failing the tasks under way: this is also how a job is cancelled. */
  close(): Promise<void> {
    // Destroyed a second time while its threads are ending, Piscina takes them for dead ones, and replaces them.
    this.#closing ??= this.#destroyOnceLoaded();
    return this.#closing;
  }

  /** V8 aborts the whole process if a thread is ended while it evaluates modules that follow a top-level await. */
  async #destroyOnceLoaded(): Promise<void> {
    for (;;) {
      const loading = this.#piscina.threads.find(({ threadId }) => !this.#loaded.has(threadId));
      if (!loading) return this.#piscina.destroy();
      loading.ref();
      await new Promise((resolve) => loading.once("message", resolve).once("exit", resolve));
    }
  }
}
