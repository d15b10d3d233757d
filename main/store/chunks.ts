import type { Network } from "../../core/detector/network.ts";
import { CLUSTER_SECONDS } from "../../core/search/clustering.ts";
import type { ChunkSearch } from "../../core/search/search-chunk.ts";
import type { EngineTrigger, ImagedTrigger } from "../../core/search/trigger.ts";
import { spanOfWindows, type Windows } from "../../core/signal/grid.ts";
import { hull, type Span } from "../../core/time/segments.ts";
import { addEvidence } from "./evidence.ts";
import { isOverImageBudget } from "./images.ts";
import { addKeptSeries } from "./kept-series.ts";
import { addKeptPeaks } from "./matches.ts";
import { scoreWriter } from "./scores.ts";
import { triggerWriter } from "./triggers.ts";
import type { Workspace } from "./workspace.ts";

export type FlagsAt = (network: Network, trigger: EngineTrigger) => string[];

type ChunkPlace = { runId: number; chunkIndex: number; modelId: number | null };

/** With a model, `logits` has the zero lag's and then each slide's, in their order. */
export type ScoredSearch = ChunkSearch & { logits?: number[] };

/** Records what was searched and found. Call it in the transaction that advances the run. */
export function addChunkSearch(
  db: Workspace,
  { runId, chunkIndex, modelId }: ChunkPlace,
  search: ScoredSearch,
  flagsAt: FlagsAt,
): void {
  const { network, data, windows } = search.chunk;
  const backgroundSeconds = search.slides.reduce((sum, slide) => sum + slide.liveSeconds, 0);
  db.prepare(
    `INSERT INTO chunks (run_id, chunk_index, network, start_gps, end_gps, first_window, window_count, high_hz,
       searched_seconds, slides, background_seconds)
     VALUES (@runId, @chunkIndex, @network, @startGps, @endGps, @first, @count, @highHz, @searchedSeconds, @slides, @backgroundSeconds)`,
  ).run({
    ...search,
    ...data,
    ...windows,
    runId,
    chunkIndex,
    network,
    slides: search.slides.length,
    backgroundSeconds,
  });
  if (search.rings) addKeptPeaks(db, runId, search.rings);
  if (search.series) addKeptSeries(db, runId, windows.first, search.series);

  const write = triggerWriter(db);
  const writeScore = modelId === null ? undefined : scoreWriter(db, modelId);
  const keepsSlideImages = !isOverImageBudget(db);
  const add = (shift: number, trigger: ImagedTrigger, index: number) => {
    const kind = shift === 0 ? "zeroLag" : "background";
    const image = shift === 0 || keepsSlideImages ? trigger.image : undefined;
    const id = write(
      { runId, chunkIndex, network, kind, shift, flags: flagsAt(network, trigger) },
      { ...trigger, image },
    );
    writeScore?.(id, search.logits![index]!);
    return id;
  };
  // An event where two chunks meet triggers in both, and clustering must reach across.
  const near =
    "run_id = @runId AND kind = 'zeroLag' AND gps > @gps - @reach AND gps < @gps + @reach AND chunk_index < @chunkIndex";
  const findLouder = db.prepare(
    `SELECT 1 FROM triggers INDEXED BY triggers_of_zero_lag WHERE ${near} AND statistic >= @statistic`,
  );
  const removeNear = db.prepare(`DELETE FROM triggers INDEXED BY triggers_of_zero_lag WHERE ${near}`);
  for (const [index, trigger] of search.zeroLag.entries()) {
    const place = { runId, chunkIndex, gps: trigger.gps, statistic: trigger.statistic, reach: CLUSTER_SECONDS };
    if (findLouder.get(place)) continue;
    removeNear.run(place);
    addEvidence(db, add(0, trigger, index), trigger.evidence);
  }
  let index = search.zeroLag.length;
  for (const { shift, triggers } of search.slides) for (const trigger of triggers) add(shift, trigger, index++);
}

export type StoredChunk = Span & {
  chunkIndex: number;
  network: Network;
  windows: Windows;
  searchedSeconds: number;
  slides: number;
  backgroundSeconds: number;
};

/** In order of time. The span is that of the data read; `windows` are those searched. */
export function chunksOfRun(db: Workspace, runId: number): StoredChunk[] {
  return db
    .prepare<[number], Omit<StoredChunk, "windows"> & Windows>(
      `SELECT chunk_index AS chunkIndex, network, start_gps AS startGps, end_gps AS endGps, first_window AS first,
         window_count AS count, searched_seconds AS searchedSeconds, slides, background_seconds AS backgroundSeconds
       FROM chunks WHERE run_id = ? ORDER BY first_window`,
    )
    .all(runId)
    .map(({ first, count, ...chunk }) => ({ ...chunk, windows: { first, count } }));
}

/** By chunk index: the span of the windows that were searched, by which a model's networks are chosen. */
export function searchedSpans(db: Workspace, runId: number): Map<number, Span> {
  const parts = Map.groupBy(chunksOfRun(db, runId), (chunk) => chunk.chunkIndex);
  return new Map([...parts].map(([index, own]) => [index, hull(own.map((chunk) => spanOfWindows(chunk.windows)))]));
}
