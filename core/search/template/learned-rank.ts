import type { ByDetector, Detector } from "../../detector/network.ts";
import type { Chunk } from "../chunks.ts";
import type { GlitchModel } from "./glitch-model.ts";
import type { SingleTrigger, TemplateMatch } from "./match.ts";
import type { SharedShowers } from "./showers.ts";

export const FOLD_COUNT = 8;
/** The windows of a full chunk, so that neighbouring chunks are in different folds. */
const FOLD_WINDOWS = 572;

export const foldOf = ({ windows }: Chunk) => Math.floor(windows.first / FOLD_WINDOWS) % FOLD_COUNT;

/** One detector's loud peaks in one chunk, and its sensitivity to each template there. */
export type ChunkPeaks = {
  detector: Detector;
  seconds: number;
  rings: SingleTrigger[];
  noise: { fold: number; sensitivities: number[] };
};

/** What a run has taught. Plain JSON. */
export type LearnedRank = {
  /** By fold: what all the other folds say of each detector's glitches. */
  folds: ByDetector<GlitchModel>[];
  /** By template: the median over the chunks. */
  sensitivities: ByDetector<number[]>;
  /** How many of the loud peaks were taken for glitches. */
  glitches: ByDetector<number>;
  /** How many labels fell on a loud peak. */
  labels: number;
  showers?: SharedShowers[];
};

/** ln of the volume that the first two detectors hear at a trigger's moment, over what they usually do. */
export function lnVolume({ template, sensitivities = {} }: TemplateMatch, usual: LearnedRank["sensitivities"]): number {
  let [now, usually] = [0, 0];
  for (const detector in sensitivities) {
    now += sensitivities[detector as Detector]! ** 2;
    usually += (usual[detector as Detector]?.[template] ?? sensitivities[detector as Detector]!) ** 2;
  }
  return now > 0 ? 1.5 * Math.log(now / usually) : 0;
}

export function describeLearnedRank({ glitches, labels }: LearnedRank): string {
  const counts = Object.entries(glitches).map(([detector, count]) => `${count} in ${detector}`);
  return `Learned from this run's glitches (about ${counts.join(", ")}) and ${labels} ${labels === 1 ? "label" : "labels"}`;
}
