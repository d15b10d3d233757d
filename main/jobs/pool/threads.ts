import { Piscina } from "piscina";
import { installedPath } from "../../installation/paths.ts";

/** Under a larger limit V8 lets garbage pile up to several times what a thread holds. */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 1536, maxYoungGenerationSizeMb: 48 };

/** Up to `most` worker threads, from their start to their end. */
export class Threads {
  readonly #piscina: Piscina;
  /** The ids of the threads that have loaded their modules. */
  readonly #loaded = new Set<number>();
  #tasksUnderway = 0;

  constructor(most: number) {
    this.#piscina = new Piscina({
      filename: installedPath("dist/main/worker.js"),
      // Two start at once, while the job is still being planned; more only if there is work for them.
      minThreads: Math.min(most, 2),
      maxThreads: most,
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

  get isIdle(): boolean {
    return this.#tasksUnderway === 0;
  }

  run<Output>(name: string, input: unknown): Promise<Output> {
    this.#tasksUnderway++;
    return this.#piscina.run(input, { name }).finally(() => this.#tasksUnderway--);
  }

  /** Call it once: ended again meanwhile, Piscina takes its threads for dead ones, and replaces them. */
  async end(): Promise<void> {
    for (;;) {
      // V8 can abort the whole process if a thread is ended while it evaluates modules, as after a top-level await.
      const loading = this.#piscina.threads.find(({ threadId }) => !this.#loaded.has(threadId));
      if (!loading) return this.#piscina.destroy();
      loading.ref();
      await new Promise((resolve) => loading.once("message", resolve).once("exit", resolve));
    }
  }
}
