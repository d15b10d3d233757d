import { existsSync } from "node:fs";
import { DETECTORS, mapDetectors } from "../../../core/detector/network.ts";
import { InputError } from "../../../core/input-error.ts";
import { describeFailure, type Veto } from "../../../core/search/quality.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { type SampleFindings, withDistanceVerdict } from "../../../core/signal/findings.ts";
import { coalesce, intersect, type Span } from "../../../core/time/segments.ts";
import { changeOf, describeFiles, problemLines, type StrainFile } from "../../formats/strain-files.ts";
import type { SourceHints } from "../../formats/strain-source.ts";
import { type CheckedFile, checkSamples } from "../../jobs/strain/check-samples.ts";
import { findingsOf } from "../../jobs/strain/findings.ts";
import { planSearch, type SearchPlan } from "../../jobs/strain/search-plan.ts";
import { addSources, listedSources, unlistSource } from "../../store/sources.ts";
import { dataPaths } from "../machine/folders.ts";
import type { Session } from "../session.ts";
import type { DataOverview, Inspection, Problem, StrainFileInfo } from "../types.ts";
import { appliedVetoes } from "./segment-lists.ts";

const bare = ({ startGps, endGps }: Span): Span => ({ startGps, endGps });

export function fileInfo({ path, detector, startGps, endGps, rateHz, format, simulation }: StrainFile): StrainFileInfo {
  return { path, detector, startGps, endGps, rateHz, format, simulation };
}

/** What a search with the default settings would make of these files. */
export function previewPlan(files: readonly CheckedFile[], vetoes: readonly Veto[] = []): SearchPlan {
  const flaws = mapDetectors(DETECTORS, (detector) =>
    files.flatMap((file) => (file.detector === detector ? (file.flaws ?? []) : [])),
  );
  return planSearch(files, DEFAULT_SETTINGS, flaws, vetoes);
}

export function overview(
  files: readonly CheckedFile[],
  problems: readonly Problem[],
  vetoes: readonly Veto[] = [],
): Omit<Inspection, "files"> & SampleFindings {
  const plan = previewPlan(files, vetoes);
  return {
    coincident: plan.segments,
    problems: [...problems, ...plan.problems],
    notes: plan.notes,
    timelines: plan.timelines.map(({ detector, stretches, bad, flagged }) => ({
      detector,
      good: stretches.map(bare),
      bad: [...bad, ...(plan.vetoed[detector] ?? [])],
      flagged: flagged.map((failure) => ({
        ...bare(failure),
        reason: `${detector}: ${describeFailure(failure.flag)}`,
      })),
    })),
    obstacle: plan.obstacle,
    // Of one detector's files too, which no search would read.
    ...withDistanceVerdict(findingsOf(plan.obstacle ? files : plan.filesRead, plan.copied, plan.skipped)),
  };
}

export type DataWithFindings = DataOverview & SampleFindings;

export function dataOverview(session: Session, problems: readonly Problem[] = []): DataWithFindings {
  const sources = listedSources(session.db());
  return {
    files: sources.map((source) => ({ ...fileInfo(source), id: source.id, isMissing: !existsSync(source.path) })),
    ...overview(sources, problems, appliedVetoes(session)),
  };
}

export async function addData(
  session: Session,
  paths: readonly string[],
  hints?: SourceHints,
): Promise<DataWithFindings> {
  const { files, problems } = await describeFiles(dataPaths(session, paths), hints);
  if (files.length === 0 && !problems.some((problem) => problem.question))
    throw new InputError(problemLines(problems).join("\n"));
  // The listed files of that time are looked at again, since a new one may be a copy of one of them.
  const [added, times] = [new Set(files.map((file) => file.path)), coalesce(files)];
  const beside = listedSources(session.db()).filter(
    (source) => !added.has(source.path) && intersect([source], times).length > 0 && !changeOf(source),
  );
  addSources(session.db(), await checkSamples([...files, ...beside]));
  return dataOverview(session, problems);
}

export function removeData(session: Session, sourceId: number): DataWithFindings {
  unlistSource(session.db(), sourceId);
  return dataOverview(session);
}
