import type { EpochReport } from "../../../core/classifier/training-plan.ts";
import type { Network } from "../../../core/detector/network.ts";
import type { Efficiency, EfficiencyBin } from "../../../core/statistics/efficiency.ts";
import type { Span } from "../../../core/time/segments.ts";
import { readModelFile } from "../../formats/model-file.ts";
import { installedPath } from "../../installation/paths.ts";
import type { NewModel } from "../../store/models.ts";

export const BUNDLED_MODEL_PATH = installedPath("models/bundled.safetensors");

/** On one network's slides and injections. The shares are of all injections, those that did not trigger too. */
export type TestResult = {
  backgroundDays: number;
  backgroundTriggers: number;
  backgroundAboveCandidateScore: number;
  triggered: Efficiency;
  aboveCandidateScore: Efficiency;
  /** Null if the slides are too short to reach that rate. */
  atFalseAlarmRate: (Efficiency & { perDay: number; bySnr: EfficiencyBin[] }) | null;
};

export type RealNoiseResult = {
  rank: string;
  network: Network | "all";
  backgroundSeconds: number;
  all: Efficiency;
  loud: Efficiency;
};

/** On data that the model never saw. */
export type Evaluation = {
  command: string;
  simulated: (TestResult & { noise: "Gaussian" | "glitchy"; network: Network })[];
  /** The paper's population at `farPerDay`; `loud` ones are above `loudSnr`. */
  realNoise: { stretches: string[]; farPerDay: number; loudSnr: number; results: RealNoiseResult[] };
  /** `score` is null where the merger does not trigger. */
  mergers: { name: string; network: Network; score: number | null }[];
};

type Counts = Record<string, number>;

export type BundledCard = {
  description: string;
  credit: string;
  command: string;
  /** Of training: by kind in each noise, and by network. */
  examples: { simulatedNoise: Counts; realNoise: Counts; byNetwork: Counts };
  stretches: { training: string[]; validation: string[] };
  /** Real data, that of validation included. */
  trainedSpans: Span[];
  history: EpochReport[];
  validation: { examples: Counts; aboveCandidateScore: Counts };
  evaluation?: Evaluation;
};

/** The model that ships with Flyby. A workspace keeps its own copy, so its runs outlast a release with another. */
export function bundledModel(): NewModel {
  const { architecture, weights, card } = readModelFile(BUNDLED_MODEL_PATH);
  const trainedSpans = (card as BundledCard).trainedSpans.map((span) => ({ ...span, simulation: null }));
  return {
    architecture,
    folds: [{ weights, trainedSpans }],
    name: "Bundled",
    origin: "bundled",
    parentId: null,
    card,
  };
}
