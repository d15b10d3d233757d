import { AsyncLocalStorage } from "node:async_hooks";
import { messageOf } from "../../../core/input-error.ts";

/** `stage` says in words what is being done. Without `secondsLeft`, the stage's pace so far gives it. */
export type JobProgress = { done: number; total: number; stage?: string; secondsLeft?: number | null };

/** Long work in this process, as the window sees it. */
export type JobInfo = JobProgress & {
  id: number;
  kind: string;
  /** The run that it works on, if any. */
  runId: number | null;
  /** The job that started it as a step of its own, if any. */
  parentId: number | null;
  status: "running" | "finished" | "cancelled" | "failed";
  secondsLeft: number | null;
  error: string | null;
};

export type JobControls = { signal: AbortSignal; report(progress: JobProgress): void };
export type Job<Result = unknown> = { info: JobInfo; result: Promise<Result>; cancel(): Promise<void> };

const MOST_ENDED_JOBS = 20;

export class JobList {
  #jobs: Job[] = [];
  #lastId = 0;
  readonly #enclosing = new AsyncLocalStorage<JobInfo>();

  start<Result>(kind: string, runId: number | null, work: (controls: JobControls) => Promise<Result>): Job<Result> {
    const controller = new AbortController();
    const parent = this.#enclosing.getStore();
    const info: JobInfo = {
      id: ++this.#lastId,
      kind,
      runId,
      parentId: parent?.status === "running" ? parent.id : null,
      status: "running",
      done: 0,
      total: 0,
      secondsLeft: null,
      error: null,
    };
    let since: { ms: number; done: number } | undefined;
    const report = (progress: JobProgress) => {
      if (!since || progress.stage !== info.stage) since = { ms: performance.now(), done: progress.done };
      const perSecond = (1000 * (progress.done - since.done)) / (performance.now() - since.ms);
      const { secondsLeft = perSecond > 0 ? (progress.total - progress.done) / perSecond : null } = progress;
      Object.assign(info, progress, { secondsLeft });
    };
    const result = this.#enclosing.run(info, work, { signal: controller.signal, report });
    const ended = result.then(
      () => Object.assign(info, { status: "finished", secondsLeft: null }),
      (error) =>
        Object.assign(
          info,
          { secondsLeft: null },
          controller.signal.aborted ? { status: "cancelled" } : { status: "failed", error: messageOf(error) },
        ),
    );
    const cancel = async () => {
      controller.abort();
      await ended;
    };
    const job = { info, result, cancel };
    this.#jobs = [
      ...this.#jobs.filter((kept) => kept.info.status === "running" || kept.info.id > info.id - MOST_ENDED_JOBS),
      job,
    ];
    return job;
  }

  all(): readonly Job[] {
    return this.#jobs;
  }

  running(kind: string, runId: number | null): Job | undefined {
    return this.#jobs.find(({ info }) => info.kind === kind && info.runId === runId && info.status === "running");
  }

  async cancelAll(): Promise<void> {
    await Promise.all(this.#jobs.map((job) => job.cancel()));
  }
}
