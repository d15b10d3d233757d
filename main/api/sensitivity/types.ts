import type { ByDetector, Network } from "../../../core/detector/network.ts";
import type { Cut } from "../../../core/ranking/cuts.ts";
import type { EngineName } from "../../../core/search/engines.ts";
import type { VolumeMap, VolumeTime } from "../../../core/simulation/volume-time.ts";
import type { Efficiency, EfficiencyBin } from "../../../core/statistics/efficiency.ts";
import type { InjectionSet } from "../../store/injection-sets.ts";
import type { JobInfo, RankedBy } from "../types.ts";

/** `job` is the work on it in this process, while that runs. */
export type InjectionSetInfo = InjectionSet & { job: JobInfo | null };

/** An injection is undecided while its batch lacks scores, or if no network's background reaches the cut. */
export type InjectionOutcome = "found" | "belowCut" | "noTrigger" | "undecided";

export type InjectionRow = {
  id: number;
  /** Of periastron, at the Earth's centre. */
  gps: number;
  network: Network;
  m1: number;
  m2: number;
  e0: number;
  vMax: number;
  /** With a redshift, the luminosity distance; the masses are then those of the source's frame. */
  distanceMpc: number;
  redshift: number | null;
  snrs: ByDetector<number>;
  networkSnr: number;
  outcome: InjectionOutcome;
  /** Its trigger's; without one, that of the correlation search's best window on it. */
  statistic: number | null;
  logit: number | null;
  farPerDay: number | null;
  farIsBound: boolean;
};

/** How one ranking of one run does on a set. Only in `networks` does the background reach the cut. */
export type Measure = {
  setId: number;
  runId: number;
  engine: EngineName;
  rankedBy: RankedBy;
  modelId: number | null;
  /** False if the model learned from some of this data. */
  isIndependent: boolean;
  networks: Network[];
  overall: Efficiency;
  bySnr: EfficiencyBin[];
  snrAtHalf: number | null;
  /** By rising rate, from the lowest that the slides reach. `volume` needs a population uniform in volume. */
  byFar: { farPerDay: number; efficiency: Efficiency; volume: VolumeTime | null }[];
};

export type { VolumeTime };

/** Total masses in [from, to) M☉. */
export type MassBin = {
  from: number;
  to: number;
  atCut: VolumeTime;
  byFar: (VolumeTime & { farPerDay: number })[];
  /** What the limit comes from: the volume at the rank of the loudest candidate. */
  atLimit: VolumeTime | null;
  /** Per Gpc³ per year; null where there is no limit. */
  rateLimit90: number | null;
};

export type Volumes = {
  all: MassBin;
  byMass: MassBin[];
  /** Null for a set that was not drawn by reach. */
  mapAtCut: VolumeMap | null;
  mapAtLimit: VolumeMap | null;
  /** Where the limits' volumes are taken: at the loudest candidate that is no known merger, else at any trigger. */
  limitAt: { triggerId: number; gps: number; farPerDay: number | null; farIsBound: boolean } | "trigger" | null;
  /** Why there is no limit. */
  noLimit: string | null;
};

export type Sensitivity = {
  set: InjectionSetInfo;
  cut: Cut;
  /** The lowest false-alarm rate that some network's slides reach; null without slides. */
  lowestFarPerDay: number | null;
  measure: Measure;
  /** Whatever triggers, at any rank. */
  triggered: Pick<Measure, "overall" | "bySnr" | "snrAtHalf">;
  /** The run's other ranking, and other runs with these very injections. */
  others: Measure[];
  volumes: Volumes | null;
  /** What limits these figures. */
  notes: string[];
};

/** Two efficiencies are of the same injections if `identity` and `networks` agree. */
export type RunEfficiency = Efficiency & {
  setId: number;
  identity: string;
  networks: Network[];
  isIndependent: boolean;
  /** The longer side of the 68% interval. */
  error: number;
};
