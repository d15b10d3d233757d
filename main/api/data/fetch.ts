import { statfsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { describeFiles, problemLines } from "../../formats/strain-files.ts";
import { download } from "../../gwosc/download.ts";
import { type FetchPlan, type FetchRequest, planFetch } from "../../gwosc/plan.ts";
import type { Job, JobInfo } from "../../jobs/pool/job-list.ts";
import { checkSamples } from "../../jobs/strain/check-samples.ts";
import { addSources } from "../../store/sources.ts";
import type { Session } from "../session.ts";

export type { FetchRequest };
export type FetchPreview = FetchPlan & { folder: string; freeBytes: number };

/** The job counts bytes. `notice` says why it is waiting, while it is. */
export type FetchState = { request: FetchRequest; title: string; notice: string | null; job: JobInfo };

type Options = { folder?: string; signal?: AbortSignal; onNotice?(message: string): void };

const latestFetches = new WeakMap<Session, FetchState>();

/** What a fetch would bring, where to, and its size. */
export async function previewFetch(
  session: Session,
  request: FetchRequest,
  options: Options = {},
): Promise<FetchPreview> {
  const folder = resolve(options.folder ?? (process.env.FLYBY_GWOSC_CACHE || join(dirname(session.path), "gwosc")));
  const plan = await planFetch(request, { ...options, cacheFolder: folder });
  const { bavail, bsize } = statfsSync(folder);
  return { ...plan, folder, freeBytes: bavail * bsize };
}

/** Downloads the files, then lists them in the workspace. The job's result is their paths. */
export function startFetch(
  session: Session,
  request: FetchRequest,
  preview: FetchPreview,
  onNotice?: Options["onNotice"],
): Job<string[]> {
  const { title, folder, bytesToFetch, freeBytes, totalBytes } = preview;
  if (session.jobs.running("fetch", null))
    throw new InputError("Another fetch is under way. Wait for it, or cancel it.");
  if (bytesToFetch > freeBytes) {
    const [needed, free] = [bytesToFetch, freeBytes].map((bytes) => Math.round(bytes / 1e6).toLocaleString("en"));
    throw new InputError(`${title} needs ${needed} MB, but ${folder} has ${free} MB free.`);
  }
  const db = session.db();
  const state: Omit<FetchState, "job"> = { request, title, notice: null };
  const job = session.jobs.start("fetch", null, async ({ signal, report }) => {
    const heldBytes = totalBytes - bytesToFetch;
    report({ done: heldBytes, total: totalBytes });
    const paths = await download(preview, {
      cacheFolder: folder,
      signal,
      onNotice(message) {
        state.notice = message;
        onNotice?.(message);
      },
      onProgress(progress) {
        state.notice = null;
        report({ done: Math.max(heldBytes, progress.bytes), total: progress.totalBytes });
      },
    });
    const { files, problems } = await describeFiles(paths);
    addSources(db, await checkSamples(files));
    if (problems.length === 0) return paths;
    throw new InputError([...problemLines(problems), "Delete such a file to have it fetched again."].join("\n"));
  });
  latestFetches.set(session, Object.assign(state, { job: job.info }));
  return job;
}

export function latestFetch(session: Session): FetchState | null {
  return latestFetches.get(session) ?? null;
}
