// What an analysis answers. The command line's JSON is this record, so fields only ever get added.

import type { Network } from "../detector/network.ts";
import type { Kind } from "../inference/kind.ts";
import type { EngineName } from "../search/engines.ts";
import type { MassVolume, VolumeMap } from "../simulation/volume-time.ts";
import type { Verdict } from "./conclusion.ts";

export type Candidate = {
  /** Its best trigger's, as is the run. */
  id: number;
  runId: number;
  gps: number;
  utc: string;
  network: Network;
  /** The best first. */
  engines: EngineName[];
  /** These and the next count the trials of both engines. */
  farPerDay: number;
  farIsBound: boolean;
  /** 90%. */
  farRangePerDay: [number, number];
  /** Before hierarchical removal. */
  wholeFarPerDay: number;
  pValue: number;
  sigma: number;
  /** The chance that it is a fly-by: 0 for a merger. */
  pAstro: number;
  kind: Kind;
  /** Of the merger test, each of a fly-by over that rival. */
  lnBayesMerger: number | null;
  lnBayesGlitch: number | null;
  knownEvent: string | null;
  label: string | null;
  note: string | null;
  /** Quality flags that fail at it. */
  flags: string[];
  /** It could be a fly-by, or is among the few rarest. */
  isWorthVetting: boolean;
};

export type Limit = {
  /** 90%: 2.303 over the VT beside it. */
  perGpc3Year: number;
  volumeTimeGpc3Years: number;
  volumeTimeErrorGpc3Years: number;
  waveform: "eob";
  /** The radius of a sphere of the sensitive volume. */
  distanceMpc: number;
  injections: number;
  /** The candidate that an injection had to outrank; null if any trigger counted. */
  atCandidateId: number | null;
  byMass: MassVolume[];
  map: VolumeMap | null;
  /** The population that it is a limit on. */
  notes: string[];
};

/** Where a figure was measured. */
export type Source = "data" | "significance" | "sensitivity" | "candidate";
export type SentencePart = { text: string; source?: Source };

/** While it is blind, whatever rests on the zero lag is null or empty. */
export type Result = {
  id: number;
  isBlind: boolean;
  /** Names the simulation that made the data; null for real data. */
  simulation: string | null;
  sentence: string;
  sentenceParts: SentencePart[];
  searchedSeconds: number;
  networks: { network: Network; searchedSeconds: number }[];
  /** The engine with the largest share of the false alarms first. */
  runs: { id: number; engine: EngineName; injectionSetId: number | null }[];
  verdict: Verdict | null;
  pValue: number | null;
  sigma: number | null;
  /** The background is too short to say how much rarer. */
  isBound: boolean;
  /** The candidate that gives that p. */
  bestId: number | null;
  /** Without the candidates labelled as glitch or noise. */
  vetted: { pValue: number; sigma: number; isBound: boolean; bestId: number | null } | null;
  /** What a candidate louder than all of the background would get; null with no background. */
  reach: { farPerDay: number; pValue: number; sigma: number } | null;
  limit: Limit | null;
  /** Why there is no limit; null if there is one. */
  noLimit: string | null;
  /** Per Gpc³ per year, with its 90% interval; only with evidence or a detection. */
  rate: { median: number; low: number; high: number } | null;
  /** Best first, down to `listedFarPerDay`; below that, only what is known or labelled. */
  candidates: Candidate[];
  listedFarPerDay: number;
  /** Of those worth vetting, how many have no label yet. */
  leftToVet: number;
  /** The confident mergers of the catalogues in the time searched, found or not: a check that the search works. */
  knownMergers: { name: string; gps: number; candidateId: number | null }[];
  cautions: string[];
  /** Repeats the analysis, in a POSIX shell. */
  command: string;
};
