import type { Candidate } from "../../../core/analysis/result.ts";
import type { ByDetector, Network } from "../../../core/detector/network.ts";
import type { Cut } from "../../../core/ranking/cuts.ts";
import type { Check } from "../../../core/review/checks.ts";
import type { Example } from "../../../core/review/examples.ts";
import type { Source } from "../../../core/review/subject.ts";
import type { StoredCatalog } from "../../store/catalogs.ts";
import type { LabelRecord, LabelState } from "../../store/labels.ts";
import type { EncodedFloats, Evidence, Trigger } from "../types.ts";

export type { LabelRecord, LabelState, StoredCatalog as Catalog };

/** What does not apply is left out, which keeps a long queue small. */
export type QueueRow = {
  /** As `subjectKey` gives it. */
  key: string;
  gps: number;
  network: Network;
  statistic?: number;
  logit?: number;
  farPerDay?: number;
  farIsBound?: true;
  label?: string;
  isFlagged?: true;
  /** The event or glitch that is known at this time. */
  known?: string;
  /** Of an injection. */
  snr?: number;
  /** In Result's queue, which holds triggers of more than one run. */
  candidate?: Candidate;
};

/** Best first; missed injections, loudest first. `leftOut` counts background triggers too quiet to be listed. */
export type Queue = { rows: QueueRow[]; leftOut: number /** What the missed injections did not reach. */; cut?: Cut };

/** All that Review says of one subject, but for its strain. */
export type SubjectDetails = {
  key: string;
  /** The queue that it belongs in; a bare time counts as zero lag. */
  source: Source;
  network: Network;
  gps: number;
  trigger: Trigger | null;
  injection: { gps: number; networkSnr: number; snrs: ByDetector<number>; bestStatistic: number | null } | null;
  /** How much later than the reference's each detector's data was taken. Empty at zero lag. */
  slideSeconds: ByDetector<number>;
  known: string | null;
  /** Whether a template found it, which can be drawn over its strain. */
  hasTemplate: boolean;
  checks: Check[];
  /** Newest first. */
  history: LabelRecord[];
};

/** What is left out is kept, but a new label drops the old one's detector. `addedNote` goes below the note there is. */
export type LabelChange = Partial<LabelState> & { key: string; addedNote?: string };
export type LabelChanged = { key: string; before: LabelState; after: LabelState };

/** `pixels` is the classifier's image in base64. `saliency` has each pixel's share of the logit; null with no model. */
export type ModelInput = { pixels: string; saliency: EncodedFloats | null };

/** `keys`, the most alike first, comes once all `total` triggers are done; until then, ask again. */
export type Similarity = { done: number; total: number; keys: string[] | null };

export type SimulatedExample = Omit<Example, "evidence"> & { evidence: Evidence };

export type CandidateKind = Pick<Candidate, "kind" | "lnBayesMerger" | "lnBayesGlitch">;
