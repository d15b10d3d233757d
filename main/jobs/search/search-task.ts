import { basename } from "node:path";
import { detectorsOf, networkOf } from "../../../core/detector/network.ts";
import type { Skipped } from "../../../core/search/coincidence.ts";
import { searchChunkWithEach } from "../../../core/search/search-chunk.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { hull, overlaps } from "../../../core/time/segments.ts";
import type { ScoredSearch } from "../../store/chunks.ts";
import { type Scorer, scoreImages } from "../scoring/scorer.ts";
import { loadChunk, releaseChunk } from "../strain/load-chunk.ts";
import type { ChunkTask } from "../strain/search-plan.ts";

export type SearchInput = { task: ChunkTask; settings: SearchSettings; scorer?: Scorer; listWindows?: boolean };
export type SearchOutput = { searches: ScoredSearch[]; skipped: Skipped[] };

async function score(searches: ScoredSearch[], scorer: Scorer): Promise<void> {
  const windows = hull(searches.map(({ chunk }) => spanOfWindows(chunk.windows)));
  for (const part of searches) {
    const triggers = [...part.zeroLag, ...part.slides.flatMap((slide) => slide.triggers)];
    part.logits = await scoreImages(
      scorer,
      windows,
      triggers.map((trigger) => trigger.image),
    );
  }
}

/** A worker's job: from the files to one planned chunk's triggers, for several runs at once. They share the task. */
export async function searchTogether(inputs: SearchInput[]): Promise<SearchOutput[]> {
  const { task, listWindows } = inputs[0]!;
  const { parts, skipped } = await loadChunk(task);
  const outputs = inputs.map((): SearchOutput => ({ searches: [], skipped }));
  for (const { chunk, strains } of parts) {
    const result = searchChunkWithEach(
      chunk,
      strains,
      inputs.map(({ settings }) => settings),
      { vetoes: task.vetoes, listWindows },
    );
    if (!("noiseless" in result)) {
      for (const [i, found] of result.entries()) outputs[i]!.searches.push(found);
      continue;
    }
    for (const detector of result.noiseless) {
      const file = task.files[detector]!.find((candidate) => overlaps(candidate, chunk.data))!;
      skipped.push({
        ...spanOfWindows(chunk.windows),
        reason: `${detector}: no noise to whiten in ${basename(file.path)}`,
      });
    }
    const network = networkOf(detectorsOf(chunk.network).filter((detector) => !result.noiseless.includes(detector)));
    if (network) parts.push({ chunk: { ...chunk, network }, strains });
  }
  releaseChunk(parts);
  for (const [i, { scorer }] of inputs.entries()) if (scorer) await score(outputs[i]!.searches, scorer);
  return outputs;
}

/** A worker's job: the same for one run. */
export async function search(input: SearchInput): Promise<SearchOutput> {
  return (await searchTogether([input]))[0]!;
}
