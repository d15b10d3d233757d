import type { ArchitectureName } from "../../../core/classifier/architecture.ts";
import type { Performance } from "../../../core/classifier/performance.ts";
import type { RetrainingVerdict } from "../../../core/classifier/retraining-verdict.ts";
import type { EpochReport } from "../../../core/classifier/training-plan.ts";
import type { Role } from "../../../core/classifier/training-set.ts";
import type { Network } from "../../../core/detector/network.ts";
import type { EngineName } from "../../../core/search/engines.ts";
import type { LiveCurve } from "../../jobs/classifier/train-run.ts";
import type { JobInfo } from "../../jobs/pool/job-list.ts";
import type { ModelOrigin } from "../../store/models.ts";
import type { StoredTraining } from "../../store/training.ts";

export type { LiveCurve };

export type ModelInfo = {
  id: number;
  name: string;
  origin: ModelOrigin;
  parentId: number | null;
  architecture: ArchitectureName;
  /** The search whose triggers it learned from. */
  engine: EngineName;
  createdAt: string;
  /** Whether it scores that engine's new searches. */
  isActive: boolean;
  /** The runs that it ranks. */
  runIds: number[];
  description: string | null;
  backend: string | null;
  /** By epoch, for each fold. */
  histories: EpochReport[][];
  /** Over both folds; null unless it was retrained. */
  examples: Record<Role, number> | null;
  labelsBy: Record<string, number>;
  /** The time that it or its ancestors learned from. `real` is null if its file does not say. */
  learnedSeconds: { real: number | null; simulated: number };
};

/** What rolling back does. A null model stands for none: the search's own statistic. */
export type RollBack = {
  engine: EngineName;
  fromModelId: number;
  toModelId: number | null;
  run: { id: number; modelId: number | null } | null;
};

/** `lacksBundled`: the workspace keeps an earlier Flyby's bundled model, and has not taken this one's. */
export type ModelList = { models: ModelInfo[]; rollBack: RollBack | null; lacksBundled: boolean };

/** `title` is the outcome in a word or two, and `text` the figures in a sentence. */
export type StatedVerdict = RetrainingVerdict & { title: string; text: string };

export type CandidateToLabel = { id: number; gps: number; reason: string };

/** `job` and `curves` are there only in the process that does the work. */
export type TrainingInfo = StoredTraining & { job: JobInfo | null; curves: LiveCurve[] };

/** `labels` counts those that met one of the run's loud peaks. */
export type RankOutcome = { labels: number; verdict: StatedVerdict | null };

/** What retraining would learn on a run, what it last made of the run's own rank, and what to label for it. */
export type RetrainingState = {
  learns: StoredTraining["learns"];
  relearned: RankOutcome | null;
  toLabel: CandidateToLabel[];
};

export type TrainingOutcome =
  ModelOutcome | (RankOutcome & { learns: "rank"; runId: number; modelId: null; notes: string[] });

export type ModelOutcome = {
  learns: "model";
  runId: number;
  modelId: number;
  /** False if the workspace already had this very model. */
  isNew: boolean;
  /** What had ranked the run; null for its statistic. */
  replacedModelId: number | null;
  notes: string[];
};

/** One detector network's chunks that neither model's scoring folds learned from. */
export type NetworkComparison = {
  network: Network;
  heldOutSeconds: number;
  searchedSeconds: number;
  backgroundSeconds: number;
  counts: { background: number; injections: number; triggered: number; labelledSignals: number; labelledNoise: number };
  snrBins: { from: number; to: number; count: number }[];
  /** Of `atFalseAlarmRate`: the paper's, or the nearest usual one that these slides reach. */
  farPerDay: number | null;
  model: Performance;
  against: Performance;
};

export type Comparison = {
  runId: number;
  engine: EngineName;
  modelId: number;
  /** Null for the search's own statistic. */
  againstId: number | null;
  /** Those of the two that have yet to score the run; until then there are no networks. */
  unscoredIds: number[];
  /** The longest first. One with nothing held out is left out. */
  networks: NetworkComparison[];
  /** Over all of those networks; null without slides or injections. */
  verdict: StatedVerdict | null;
};
