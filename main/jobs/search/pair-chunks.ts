import { setImmediate } from "node:timers/promises";
import type { Network } from "../../../core/detector/network.ts";
import {
  blocksOf,
  byRisingStatistic,
  type DeepBackground,
  joinCoincidences,
  MOST_ENTRIES,
  type WeightedCoincidences,
} from "../../../core/search/deep-background.ts";
import { engineOf } from "../../../core/search/engines.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { chunksOfRun } from "../../store/chunks.ts";
import { hasKeptSeries, keptSeriesOfChunk } from "../../store/kept-series.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import type { Pool } from "../pool/pool.ts";

const STAGE = "Pairing across chunks";
/** Reading a block is about this share of its work. */
const READING_SHARE = 0.1;
/** The window is answered between this many. */
const CHUNKS_AT_ONCE = 100;
/** From about two days on, a block leaves so much garbage in each thread that a new one is worth its second. */
const LARGE_BLOCK_CHUNKS = 2000;

/** Each network's deep background, from what the run has kept. It holds one block at a time, and writes nothing. */
export async function pairChunks(
  db: Workspace,
  runId: number,
  settings: SearchSettings,
  pool: Pool,
  { signal, report }: JobControls,
): Promise<Map<Network, DeepBackground>> {
  const { pairing, finish } = engineOf(settings.engine);
  const backgrounds = new Map<Network, DeepBackground>();
  if (!pairing || !hasKeptSeries(db, runId)) return backgrounds;
  const chunks = chunksOfRun(db, runId);
  let done = 0;
  const advance = (count: number) => {
    signal.throwIfAborted();
    done += count;
    report({ stage: STAGE, done: Math.round(done), total: chunks.length });
  };
  for (const [network, own] of Map.groupBy(chunks, (chunk) => chunk.network)) {
    const blocks = blocksOf(own).filter((block) => block.length > 1);
    const samples: WeightedCoincidences[] = [];
    let seconds = 0;
    // One for all: shared memory is freed only once every thread has happened to collect its garbage.
    const block = pairing.block(network);
    for (const blockChunks of blocks) {
      const restIfLarge = () => (blockChunks.length >= LARGE_BLOCK_CHUNKS ? pool.rest() : undefined);
      await restIfLarge();
      block.clear();
      for (const [index, { searchedSeconds, windows }] of blockChunks.entries()) {
        if (index % CHUNKS_AT_ONCE === 0) {
          await setImmediate();
          advance(READING_SHARE * Math.min(CHUNKS_AT_ONCE, blockChunks.length - index));
        }
        block.add(searchedSeconds, keptSeriesOfChunk(db, runId, windows.first));
      }
      const inputs = block.slices().map((slice) => ({ settings, slice }));
      const parts: WeightedCoincidences[] = [];
      for await (const part of pool.inOrder("pairAcrossChunks", inputs)) {
        parts.push(part);
        advance(((1 - READING_SHARE) * blockChunks.length) / inputs.length);
      }
      await restIfLarge();
      samples.push(joinCoincidences(parts, MOST_ENTRIES / blocks.length));
      seconds += block.seconds();
    }
    const leastStatistic = finish?.threshold(settings) ?? -Infinity;
    // Kept in order, it need not be sorted each time that it is read.
    if (seconds > 0)
      backgrounds.set(network, { ...byRisingStatistic(joinCoincidences(samples)), seconds, leastStatistic });
  }
  return backgrounds;
}
