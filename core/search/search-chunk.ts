import { type ByDetector, type Detector, detectorsOf, mapDetectors } from "../detector/network.ts";
import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { withScratch } from "../kernels/kernels.ts";
import { topOfRowsHz } from "../signal/q-rows.ts";
import type { Strain } from "../signal/strain.ts";
import type { WhitenedStrain } from "../signal/whitened.ts";
import { type Span, widen } from "../time/segments.ts";
import type { Chunk } from "./chunks.ts";
import { type Conditioned, condition, frameFor, hasNoise, whitenedSpans } from "./conditioning.ts";
import type { KeptPeaks, KeptSeries } from "./engine.ts";
import { engineOf } from "./engines.ts";
import type { SearchSettings } from "./settings.ts";
import { slideShifts } from "./slides.ts";
import type { ImagedTrigger, SlideResult, WindowResult } from "./trigger.ts";

/** Whitened strain kept on each side of a zero-lag trigger. */
const EVIDENCE_SECONDS = 3;

export type TriggerEvidence = ByDetector<WhitenedStrain & { noise: NoiseSpectrum }>;

export type ChunkSearch = {
  chunk: Chunk;
  /** The top of the band that was searched. */
  highHz: number;
  searchedSeconds: number;
  zeroLag: (ImagedTrigger & { evidence: TriggerEvidence })[];
  slides: SlideResult[];
  windows: WindowResult[];
  /** For the engine's `finish`. The field's name is that of a cluster's parts. */
  rings?: KeptPeaks[];
  /** For the deep background, which a run without slides does not have. */
  series?: KeptSeries[];
};

export type ChunkOptions = { vetoes?: ByDetector<readonly Span[]>; listWindows?: boolean };

/** Conditions every detector of a chunk on one frame. Call it inside `withScratch`. */
export function conditionChunk(
  chunk: Chunk,
  strains: ByDetector<Strain>,
  clean?: ByDetector<Conditioned>,
): ByDetector<Conditioned> {
  const detectors = detectorsOf(chunk.network);
  const frame = frameFor(chunk.data, Math.min(...detectors.map((detector) => strains[detector]!.rateHz)));
  return mapDetectors(detectors, (detector) => condition(strains[detector]!, frame, clean?.[detector]));
}

/**
 * The whitened strain about each moment, and the noise: what Review shows, and a workspace keeps.
 * A slid detector's times are given on the reference's clock, so that all line up.
 */
export function evidenceAt(
  conditioned: ByDetector<Conditioned>,
  moments: readonly { gps: number; slideSeconds?: ByDetector<number> }[],
): TriggerEvidence[] {
  const evidence = moments.map((): TriggerEvidence => ({}));
  for (const [detector, data] of Object.entries(conditioned) as [Detector, Conditioned][]) {
    const slid = moments.map(({ slideSeconds }) => slideSeconds?.[detector] ?? 0);
    const spans = moments.map(({ gps }, i) =>
      widen({ startGps: gps + slid[i]!, endGps: gps + slid[i]! }, EVIDENCE_SECONDS),
    );
    whitenedSpans(data, spans).forEach((strain, i) => {
      evidence[i]![detector] = { ...strain, startGps: strain.startGps - slid[i]!, noise: data.noise };
    });
  }
  return evidence;
}

function scanChunk(
  chunk: Chunk,
  conditioned: ByDetector<Conditioned>,
  settings: SearchSettings,
  options: ChunkOptions,
): ChunkSearch {
  const scan = engineOf(settings.engine).scan(chunk, conditioned, settings, options.vetoes);
  const [zeroLag, ...slides] = scan.slides([
    0,
    ...slideShifts(chunk.windows.count, detectorsOf(chunk.network).length, settings.slides),
  ]);
  const { triggers, liveSeconds } = zeroLag!;
  const evidence = evidenceAt(conditioned, triggers);
  return {
    chunk,
    highHz: Math.round(topOfRowsHz(conditioned[detectorsOf(chunk.network)[0]]!.frame.rowCount)),
    searchedSeconds: liveSeconds,
    zeroLag: triggers.map((trigger, i) => ({ ...trigger, evidence: evidence[i]! })),
    slides,
    windows: (options.listWindows && scan.windows?.()) || [],
    rings: scan.keptPeaks?.(),
    series: settings.slides > 0 ? scan.keptSeries?.() : undefined,
  };
}

/**
 * Searches one chunk at zero lag and in its slides, once for each of the settings and with one conditioning; or names
 * the detectors whose strain holds no noise to search.
 */
export function searchChunkWithEach(
  chunk: Chunk,
  strains: ByDetector<Strain>,
  allSettings: readonly SearchSettings[],
  options: ChunkOptions = {},
): ChunkSearch[] | { noiseless: Detector[] } {
  return withScratch(() => {
    const conditioned = conditionChunk(chunk, strains);
    const noiseless = detectorsOf(chunk.network).filter((detector) => !hasNoise(conditioned[detector]!));
    if (noiseless.length > 0) return { noiseless };
    return allSettings.map((settings) => withScratch(() => scanChunk(chunk, conditioned, settings, options)));
  });
}

export function searchChunk(
  chunk: Chunk,
  strains: ByDetector<Strain>,
  settings: SearchSettings,
  options: ChunkOptions = {},
): ChunkSearch | { noiseless: Detector[] } {
  const found = searchChunkWithEach(chunk, strains, [settings], options);
  return "noiseless" in found ? found : found[0]!;
}
