import { detectorsOf, mapDetectors } from "../../../core/detector/network.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { hasNoise } from "../../../core/search/conditioning.ts";
import { engineOf } from "../../../core/search/engines.ts";
import { conditionChunk } from "../../../core/search/search-chunk.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { loadChunk } from "../strain/load-chunk.ts";
import type { ChunkTask } from "../strain/search-plan.ts";

/** A worker's job: the settings with what their engine prepares from one chunk's noise; null if it has none. */
export async function prepareOnChunk({
  task,
  settings,
}: {
  task: ChunkTask;
  settings: SearchSettings;
}): Promise<SearchSettings | null> {
  for (const { chunk, strains } of (await loadChunk(task)).parts) {
    const prepared = withScratch(() => {
      const conditioned = conditionChunk(chunk, strains);
      const usable = detectorsOf(chunk.network).filter((detector) => hasNoise(conditioned[detector]!));
      if (usable.length < 2) return null;
      const noises = mapDetectors(usable, (detector) => conditioned[detector]!.noise);
      return {
        ...settings,
        ...engineOf(settings.engine).prepare?.(settings, noises, conditioned[usable[0]!]!.frame.highHz),
      };
    });
    if (prepared) return prepared;
  }
  return null;
}
