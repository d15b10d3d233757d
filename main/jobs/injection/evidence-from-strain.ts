import { InputError } from "../../../core/input-error.ts";
import type { TriggerEvidence } from "../../../core/search/search-chunk.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { SPOILED_SECONDS } from "../../../core/signal/whitening.ts";
import { formatSpan } from "../../../core/time/gps.ts";
import { contains, widen } from "../../../core/time/segments.ts";
import { chunksOfRun, type StoredChunk } from "../../store/chunks.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { Pool } from "../pool/pool.ts";
import { planOfRun } from "../search/search-run.ts";
import type { ChunkTask, SearchPlan } from "../strain/search-plan.ts";
import type { Moment } from "./inject-task.ts";

/** The task that reads just this part of a planned chunk, as it was searched. */
export function taskOfChunk(
  plan: SearchPlan,
  { chunkIndex, network, startGps, endGps, windows }: StoredChunk,
): ChunkTask {
  return { ...plan.tasks[chunkIndex]!, chunk: { network, data: { startGps, endGps }, windows } };
}

/** The chunk that searched `gps`, or else one that whitened it. */
function chunkAt(db: Workspace, run: StoredRun, gps: number, chunkIndex?: number): StoredChunk {
  const secondsFrom = ({ windows }: StoredChunk) => {
    const { startGps, endGps } = spanOfWindows(windows);
    return Math.max(startGps - gps, gps - endGps);
  };
  const chunks = chunksOfRun(db, run.id)
    .filter((chunk) => chunk.chunkIndex === (chunkIndex ?? chunk.chunkIndex))
    .sort((a, b) => secondsFrom(a) - secondsFrom(b));
  const holding = chunks.find((chunk) => contains(widen(chunk, -SPOILED_SECONDS), gps));
  if (holding) return holding;
  const nearest = chunks[0] ? ` The nearest that it searched is ${formatSpan(spanOfWindows(chunks[0].windows))}.` : "";
  throw new InputError(`Run ${run.id} has no data of two detectors at GPS ${gps}.${nearest}`);
}

/**
 * What Review shows, at any time of a run, made from its strain files on a worker. With a slide's offsets, give
 * `chunkIndex` too: slides wrap round within their own chunk.
 */
export async function evidenceFromStrain(
  db: Workspace,
  run: StoredRun,
  { chunkIndex, gps, slideSeconds, injection }: Moment & { chunkIndex?: number },
  keptPool?: Pool,
): Promise<TriggerEvidence> {
  const chunk = chunkAt(db, run, gps, chunkIndex);
  const task = taskOfChunk(planOfRun(db, run), chunk);
  const pool = keptPool ?? new Pool(1);
  try {
    return await pool.run("strainEvidence", { task, moment: { gps, slideSeconds, injection } });
  } finally {
    if (!keptPool) await pool.close();
  }
}
