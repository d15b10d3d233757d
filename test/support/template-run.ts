// A template run of one network from its searched chunks to its Ranker, without a workspace or threads.

import { detectorsOf } from "../../core/detector/network.ts";
import { Ranker } from "../../core/ranking/ranker.ts";
import { blocksOf, type DeepBackground, joinCoincidences, MOST_ENTRIES } from "../../core/search/deep-background.ts";
import type { PeakLabel } from "../../core/search/engine.ts";
import { engineOf } from "../../core/search/engines.ts";
import type { ChunkSearch } from "../../core/search/search-chunk.ts";
import type { SearchSettings } from "../../core/search/settings.ts";
import type { EngineTrigger } from "../../core/search/trigger.ts";
import { spanOfWindows } from "../../core/signal/grid.ts";

export type SearchedChunk = Pick<ChunkSearch, "chunk" | "searchedSeconds" | "rings" | "series"> & {
  zeroLag: EngineTrigger[];
  slides: { liveSeconds: number; triggers: EngineTrigger[] }[];
};

const { finish, pairing } = engineOf("template");
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Without the images and the strain, which take most of the room. */
export function slimmed({ chunk, searchedSeconds, rings, series, zeroLag, slides }: ChunkSearch): SearchedChunk {
  const slim = ({ window, gps, statistic, correlations, match }: EngineTrigger) => {
    return { window, gps, statistic, correlations, match };
  };
  return {
    ...{ chunk, searchedSeconds, rings, series },
    zeroLag: zeroLag.map(slim),
    slides: slides.map(({ liveSeconds, triggers }) => ({ liveSeconds, triggers: triggers.map(slim) })),
  };
}

export function learnedSettings(settings: SearchSettings, chunks: SearchedChunk[], labels: PeakLabel[] = []) {
  const peaks = chunks.flatMap(({ rings }) => rings!);
  const zeroLag = chunks.flatMap((chunk) => chunk.zeroLag.map(({ match }) => match!));
  return { ...settings, ...finish!.learn(settings, { peaks, zeroLag, labels }) };
}

export function deepBackgroundOf(settings: SearchSettings, chunks: SearchedChunk[]): DeepBackground {
  let seconds = 0;
  const samples = blocksOf(chunks).flatMap((own) => {
    const block = pairing!.block(own[0]!.chunk.network);
    for (const { searchedSeconds, series } of own) block.add(searchedSeconds, series!);
    seconds += block.seconds();
    return block.slices().map((slice) => pairing!.pair(settings, slice));
  });
  return { ...joinCoincidences(samples, MOST_ENTRIES), seconds, leastStatistic: settings.templateThreshold };
}

/** `settings` are the learned ones. */
export function rankedRun(settings: SearchSettings, chunks: SearchedChunk[], deep?: DeepBackground) {
  const { network } = chunks[0]!.chunk;
  const statisticOf = finish!.statistic(settings);
  const ranked = (triggersOf: (chunk: SearchedChunk) => EngineTrigger[]) =>
    chunks
      .flatMap((chunk, chunkIndex) =>
        triggersOf(chunk).map((trigger) => ({ ...trigger, network, chunkIndex, rank: statisticOf(trigger.match!) })),
      )
      .filter(({ rank }) => rank > settings.templateThreshold)
      .sort((a, b) => a.rank - b.rank);
  const zeroLag = ranked((chunk) => chunk.zeroLag).reverse();
  const slides = ranked((chunk) => chunk.slides.flatMap(({ triggers }) => triggers));
  const background = {
    ranks: slides.map(({ rank }) => rank),
    seconds: sum(chunks.flatMap((chunk) => chunk.slides.map(({ liveSeconds }) => liveSeconds))),
    searchedSeconds: sum(chunks.map(({ searchedSeconds }) => searchedSeconds)),
    isIndependent: true,
    chunkStartsGps: chunks.map(({ chunk }) => spanOfWindows(chunk.windows).startGps),
    chunkIndexes: slides.map(({ chunkIndex }) => chunkIndex),
    gps: detectorsOf(network).map((name) => slides.map((own) => own.gps + (own.correlations[name]?.slideSeconds ?? 0))),
    deep,
  };
  return { network, zeroLag, background, statisticOf, ranker: new Ranker(new Map([[network, background]]), zeroLag) };
}
