// What the API answers. The command line's JSON is made of the same records, so fields only ever get added.
import type { ByDetector, Detector, Network } from "../../core/detector/network.ts";
import type { BackgroundNote } from "../../core/ranking/background-notes.ts";
import type { NetworkSignificance, RankedBy } from "../../core/ranking/significance.ts";
import type { Skipped } from "../../core/search/coincidence.ts";
import type { EngineName } from "../../core/search/engines.ts";
import type { SearchSettings } from "../../core/search/settings.ts";
import type { Finding } from "../../core/signal/findings.ts";
import type { Span } from "../../core/time/segments.ts";
import type { Problem } from "../formats/strain-files.ts";
import type { JobInfo } from "../jobs/pool/job-list.ts";
import type { RunStatus } from "../store/runs.ts";

export type { JobInfo, NetworkSignificance, Problem, RankedBy, RunStatus, SearchSettings, Skipped };

export type WorkspaceInfo = {
  path: string;
  version: string;
  cores: number;
  /** Whether `POST /dialogs/open` can show the system's own file dialog. */
  hasNativeDialogs: boolean;
};

export type StrainFileInfo = Span & {
  path: string;
  detector: string;
  rateHz: number;
  format: string;
  simulation: string | null;
};

export type Inspection = {
  files: StrainFileInfo[];
  coincident: (Span & { network: Network })[];
  problems: Problem[];
  /** Choices made for the user, such as which of two files of the same time is read. */
  notes: string[];
  /** `bad` time is not searched; `flagged` time (CAT2, CAT3) is, and marks its triggers. */
  timelines: { detector: Detector; good: Span[]; bad: Skipped[]; flagged: Skipped[] }[];
  /** Why a search of these files would be refused; null if it would not. */
  obstacle: string | null;
};

export type DataOverview = Omit<Inspection, "files"> & {
  files: (StrainFileInfo & { id: number; isMissing: boolean })[];
};

export type FolderListing = {
  path: string;
  parent: string | null;
  entries: { name: string; path: string; isFolder: boolean; isStrain: boolean; bytes: number }[];
};

/** Little-endian float32 values in base64. */
export type EncodedFloats = string;
export type EncodedSpectrum = { stepHz: number; asd: EncodedFloats };

export type Spectra = ByDetector<Span & EncodedSpectrum>;

export type RunSummary = {
  id: number;
  status: RunStatus;
  error: string | null;
  createdAt: string;
  settings: SearchSettings;
  /** Names the simulation that made the data; null for real data. */
  simulation: string | null;
  /** The model that ranks it; null if the statistic does. */
  modelId: number | null;
  /** While it is blind, it shows no zero-lag trigger and counts none. */
  isBlind: boolean;
  /** From the first to the last second that the run set out to search. */
  span: Span;
  progress: { doneChunks: number; totalChunks: number; elapsedSeconds: number; secondsLeft: number | null };
  searchedSeconds: number;
  backgroundSeconds: number;
  backgroundTriggers: number;
  /** Of the pairs across chunks; null if the run has none. */
  deepBackgroundSeconds: number | null;
  zeroLagTriggers: number;
  /** `narrowSeconds` of data under 2048 Hz were searched in less than the full band; `bandHz` is the narrowest. */
  networks: {
    network: Network;
    searchedSeconds: number;
    backgroundSeconds: number;
    bandHz: [number, number];
    narrowSeconds: number;
  }[];
};

export type Run = RunSummary & {
  background: Record<string, { seconds: number; loudestRanks: number[] }>;
  skipped: Skipped[];
  problems: Problem[];
  notes: string[];
  /** What the samples show that their headers do not. */
  findings: Finding[];
  /** Null if the strain is physical. */
  whyNoDistances: string | null;
  /** What a reader of its false-alarm rates must know. */
  backgroundNotes: BackgroundNote[];
  triggers: Trigger[];
};

export type Trigger = {
  id: number;
  runId: number;
  gps: number;
  utc: string;
  network: Network;
  engine: EngineName;
  statistic: number;
  rank: number;
  /** Against the network's reference detector: L1, else H1. A positive lag is later at this detector. */
  correlations: ByDetector<{ r?: number; lagSeconds: number }>;
  score: number | null;
  farPerDay: number | null;
  farIsBound: boolean;
  /** 90%, from resampling the chunks. */
  farRangePerDay: [number, number] | null;
  /** The background that the rate is quoted from. */
  farSource: "slides" | "deep" | null;
  /** How many louder events hierarchical removal took out of that background first. */
  removedEvents: number;
  /** The rate with every event left in. */
  wholeFarPerDay: number | null;
  /** False if the model learned from some of the data that this rate was measured on. */
  farIsIndependent: boolean;
  /** Over all the time searched, in every network. */
  pValue: number | null;
  sigma: number | null;
  /** Quality flags that fail at the trigger, such as "L1:BURST_CAT2". */
  flags: string[];
  label: string | null;
  note: string | null;
};

export type Evidence = {
  /** As core's WhitenedStrain: up to 3 s either side of the trigger, less at a segment's edge. */
  detectors: ByDetector<{ startGps: number; samples: EncodedFloats; rowNoise: number[]; spectrum: EncodedSpectrum }>;
};
