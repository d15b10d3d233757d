import { detectorsOf } from "../../../core/detector/network.ts";
import { InputError } from "../../../core/input-error.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { conditionChunk } from "../../../core/search/search-chunk.ts";
import { imageOf } from "../../../core/search/trigger.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { contains, type Span } from "../../../core/time/segments.ts";
import type { StoredTrigger } from "../../store/triggers.ts";
import { type Scorer, scoreImages } from "../scoring/scorer.ts";
import { loadChunk } from "../strain/load-chunk.ts";
import type { ChunkTask } from "../strain/search-plan.ts";

/** The images of some triggers of one chunk. Those that were not kept are made again from `remake`. */
export type ImageInput = {
  images: (Uint8Array | undefined)[];
  remake?: { task: ChunkTask; triggers: (Pick<StoredTrigger, "network" | "gps" | "correlations"> | undefined)[] };
};

export async function completeImages({ images, remake }: ImageInput): Promise<Uint8Array[]> {
  if (remake) {
    const { parts } = await loadChunk(remake.task);
    for (const { chunk, strains } of parts) {
      const own = remake.triggers.map((trigger) =>
        trigger && contains(spanOfWindows(chunk.windows), trigger.gps) ? trigger : undefined,
      );
      // The triggers' own network: a detector with no noise to whiten was left out of the search.
      for (const network of new Set(own.flatMap((trigger) => trigger?.network ?? []))) {
        if (!detectorsOf(network).every((detector) => strains[detector])) continue;
        withScratch(() => {
          const conditioned = conditionChunk({ ...chunk, network }, strains);
          own.forEach((trigger, i) => {
            if (trigger?.network === network) images[i] = imageOf(trigger, conditioned);
          });
        });
      }
    }
  }
  if (images.includes(undefined))
    throw new InputError("The strain no longer gives the triggers that this run found in it.");
  return images as Uint8Array[];
}

export async function scoreTriggers(input: ImageInput & { scorer: Scorer; windows: Span }): Promise<number[]> {
  return scoreImages(input.scorer, input.windows, await completeImages(input));
}
