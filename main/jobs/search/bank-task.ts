import { detectorsOf, mapDetectors } from "../../../core/detector/network.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { hasNoise } from "../../../core/search/conditioning.ts";
import { conditionChunk } from "../../../core/search/search-chunk.ts";
import { buildBank } from "../../../core/search/template/bank.ts";
import type { TemplateBank } from "../../../core/search/template/bank-types.ts";
import type { Population } from "../../../core/simulation/population.ts";
import { loadChunk } from "../strain/load-chunk.ts";
import type { ChunkTask } from "../strain/search-plan.ts";

/** A worker's job: a bank for the noise of one chunk; null if the chunk has none to measure. */
export async function bankOfChunk(input: { task: ChunkTask; population: Population }): Promise<TemplateBank | null> {
  for (const { chunk, strains } of (await loadChunk(input.task)).parts) {
    const bank = withScratch(() => {
      const conditioned = conditionChunk(chunk, strains);
      const usable = detectorsOf(chunk.network).filter((detector) => hasNoise(conditioned[detector]!));
      if (usable.length < 2) return null;
      const noises = mapDetectors(usable, (detector) => conditioned[detector]!.noise);
      return buildBank(input.population, noises, conditioned[usable[0]!]!.frame.highHz);
    });
    if (bank) return bank;
  }
  return null;
}
