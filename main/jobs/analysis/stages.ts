import type { Job, JobControls } from "../pool/job-list.ts";

const POLL_MS = 200;
/** The costs' own pace counts as much as this share of the work, done at the machine's. */
const PRIOR_SHARE = 0.1;

/** One progress bar, and one time left, for work made of other jobs. Costs are guesses, in CPU seconds. */
export class Stages {
  readonly #controls: JobControls;
  readonly #startedMs = performance.now();
  readonly #threads: number;
  #total: number;
  #done = 0;
  /** Of work that an earlier start had done: it took no time now. */
  #inherited = 0;

  constructor(controls: JobControls, totalCost: number, threads: number) {
    this.#threads = threads;
    this.#controls = controls;
    this.#total = totalCost;
  }

  /**
   * Waits for a stage's end, and cancels its jobs if the whole is cancelled or one of them fails. Without a job it had
   * been done before.
   */
  async run(
    stage: string,
    cost: number,
    jobs: readonly Job[],
    end: Promise<unknown> = Promise.all(jobs.map(({ result }) => result)),
  ): Promise<void> {
    const { signal } = this.#controls;
    const before = this.#done;
    let first: number | undefined;
    const poll = () => {
      const { done = 0, total = 0, stage: step = stage } = jobs.at(-1)?.info ?? {};
      if (total > 0 && first === undefined) {
        first = done / total;
        this.#inherited += first * cost;
      }
      // A job may count anew for a last step of its own: the bar then waits.
      this.#done = Math.max(this.#done, before + (total > 0 ? (cost * done) / total : 0));
      this.#report(step);
    };
    const cancel = () => Promise.all(jobs.map((job) => job.cancel()));
    const timer = setInterval(poll, POLL_MS);
    signal.addEventListener("abort", cancel);
    if (signal.aborted) void cancel();
    this.#report(stage);
    try {
      await end;
      signal.throwIfAborted();
    } finally {
      clearInterval(timer);
      signal.removeEventListener("abort", cancel);
      await cancel();
    }
    if (jobs.length === 0) this.#inherited += cost;
    this.#done = before + cost;
  }

  /** For a stage that turns out not to be needed. */
  drop(cost: number): void {
    this.#total -= cost;
  }

  #report(stage: string): void {
    const [own, left] = [this.#done - this.#inherited, Math.max(0, this.#total - this.#done)];
    const seconds = (performance.now() - this.#startedMs) / 1000;
    const prior = PRIOR_SHARE * (own + left);
    const secondsLeft = left > 0 ? (left * (seconds + prior / this.#threads)) / (own + prior) : 0;
    this.#controls.report({ stage, done: Math.min(1, this.#done / this.#total), total: 1, secondsLeft });
  }
}
