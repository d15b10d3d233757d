import type { Detector } from "../../../core/detector/network.ts";
import { describePrior } from "../../../core/inference/prior.ts";
import type { Veto } from "../../../core/search/quality.ts";
import { contains, widen } from "../../../core/time/segments.ts";
import type { LabelRow } from "../../formats/tables/labels.ts";
import { VERSION } from "../../installation/version.ts";
import { isLabelShown } from "../../store/blindness.ts";
import { allLabels } from "../../store/label-records.ts";
import { labelHistory } from "../../store/labels.ts";
import { listModels, type StoredModel } from "../../store/models.ts";
import { sourcesOfRun } from "../../store/sources.ts";
import { vetoesOfRun } from "../../store/vetoes.ts";
import type { Workspace } from "../../store/workspace.ts";
import { type FollowupSummary, keptSummary } from "../followup/shown.ts";
import { mergersAmong } from "../review/mergers.ts";
import { knownNames } from "../review/triggers.ts";
import { requireRun, runInFull } from "../runs/runs.ts";
import { injectionSets } from "../sensitivity/injections.ts";
import { sensitivity } from "../sensitivity/sensitivity.ts";
import type { Sensitivity } from "../sensitivity/types.ts";
import type { Session } from "../session.ts";
import { type NetworkResults, runSignificance } from "../significance/significance.ts";
import type { Run, StrainFileInfo, Trigger } from "../types.ts";

const GWOSC_CREDIT =
  "Public LIGO and Virgo strain and the lists of known mergers come from the Gravitational Wave Open Science Center " +
  "(gwosc.org), a service of the LIGO, Virgo and KAGRA collaborations, under CC BY 4.0. Work that uses them should " +
  "carry the acknowledgement that GWOSC asks for.";
const METHOD_CREDIT =
  "The search follows Morrás, García-Bellido and Nesseris, Phys. Dark Univ. 35 (2022) 100932, arXiv:2110.08000. " +
  "The glitch classes are those of the Gravity Spy project.";

export type RecordedTrigger = Trigger & {
  known: string | null;
  /** By its label, a catalogue, or the merger test if it has had that. */
  isMerger: boolean;
  labelDetector: Detector | null;
  author: string | null;
  labelledAt: string | null;
  /** Without its samples and waveforms, which `followup` writes. */
  followup: FollowupSummary | null;
};

/** All that an export says of a run. Every format is written from this, so a blind run's is blind in each. */
export type RunRecord = Omit<Run, "triggers"> & {
  exportedAt: string;
  versions: { flyby: string; node: string };
  credits: string[];
  files: (StrainFileInfo & { channel: string; bytes: number })[];
  vetoes: Veto[];
  model: Omit<StoredModel, "card"> | null;
  significance: Omit<NetworkResults, "triggers" | "removed">[];
  /** Of each finished set of injections, newest first. */
  sensitivity: Sensitivity[];
  followupPrior: string;
  triggers: RecordedTrigger[];
  /** Those in the run's time, with their history. */
  labels: LabelRow[];
};

export function labelRows(db: Workspace): LabelRow[] {
  return allLabels(db).map(({ createdAt, ...label }) => ({ ...label, labelledAt: createdAt }));
}

export function recordedTriggers(session: Session, run: Run): RecordedTrigger[] {
  const db = session.db();
  const known = knownNames(session, run.id, run.triggers);
  const mergers = mergersAmong(db, requireRun(session, run.id), run.triggers);
  return run.triggers.map((trigger) => {
    const isVetted = trigger.label !== null || trigger.note !== null;
    const [last] = isVetted ? labelHistory(db, { simulation: run.simulation, gps: trigger.gps, slideSeconds: 0 }) : [];
    return {
      ...trigger,
      known: known.get(trigger.id) ?? null,
      isMerger: mergers.has(trigger.id),
      labelDetector: last?.detector ?? null,
      author: last?.author ?? null,
      labelledAt: last?.createdAt ?? null,
      followup: keptSummary(session, trigger),
    };
  });
}

export function runRecord(session: Session, runId: number): RunRecord {
  const db = session.db();
  const stored = requireRun(session, runId);
  const { triggers, ...run } = runInFull(session, runId);
  const model = listModels(db).find(({ id }) => id === run.modelId);
  const withoutCard = ({ card: _card, ...rest }: StoredModel) => rest;
  return {
    exportedAt: new Date().toISOString(),
    versions: { flyby: VERSION, node: process.versions.node },
    credits: [GWOSC_CREDIT, METHOD_CREDIT],
    ...run,
    files: sourcesOfRun(db, runId).map(
      ({ path, channel, format, detector, startGps, endGps, rateHz, simulation, bytes }) => ({
        ...{ path, channel, format, detector, startGps, endGps, rateHz, simulation, bytes },
      }),
    ),
    vetoes: vetoesOfRun(db, runId),
    model: model ? withoutCard(model) : null,
    significance: runSignificance(session, runId).networks.map(
      ({ triggers: _own, removed: _removed, ...rest }) => rest,
    ),
    sensitivity: injectionSets(session, runId)
      .filter(({ status }) => status === "finished")
      .map(({ id }) => sensitivity(session, id)),
    followupPrior: describePrior(),
    triggers: recordedTriggers(session, { ...run, triggers }),
    labels: labelRows(db).filter(
      ({ simulation, gps, slideSeconds }) =>
        simulation === run.simulation && contains(widen(stored, 1), gps) && isLabelShown(run, { slideSeconds }),
    ),
  };
}
