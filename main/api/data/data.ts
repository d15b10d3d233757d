import { existsSync } from "node:fs";
import { DETECTORS, mapDetectors } from "../../../core/detector/network.ts";
import { InputError } from "../../../core/input-error.ts";
import { describeFailure, type Veto } from "../../../core/search/quality.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import type { Span } from "../../../core/time/segments.ts";
import { describeFiles, problemLines, type StrainFile } from "../../formats/strain-files.ts";
import type { SourceHints } from "../../formats/strain-source.ts";
import { checkSamples } from "../../jobs/strain/check-samples.ts";
import { planSearch, type SearchPlan } from "../../jobs/strain/search-plan.ts";
import { addSources, listedSources, unlistSource } from "../../store/sources.ts";
import { dataPaths } from "../machine/folders.ts";
import type { Session } from "../session.ts";
import type { DataOverview, Inspection, Problem, Skipped, StrainFileInfo } from "../types.ts";
import { appliedVetoes } from "./segment-lists.ts";

type CheckedFile = StrainFile & { flaws?: Skipped[] };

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
): Omit<Inspection, "files"> {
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
  };
}

export function dataOverview(session: Session, problems: readonly Problem[] = []): DataOverview {
  const sources = listedSources(session.db());
  return {
    files: sources.map((source) => ({ ...fileInfo(source), id: source.id, isMissing: !existsSync(source.path) })),
    ...overview(sources, problems, appliedVetoes(session)),
  };
}

export async function addData(session: Session, paths: readonly string[], hints?: SourceHints): Promise<DataOverview> {
  const { files, problems } = await describeFiles(dataPaths(session, paths), hints);
  if (files.length === 0 && !problems.some((problem) => problem.question))
    throw new InputError(problemLines(problems).join("\n"));
  addSources(session.db(), await checkSamples(files));
  return dataOverview(session, problems);
}

export function removeData(session: Session, sourceId: number): DataOverview {
  unlistSource(session.db(), sourceId);
  return dataOverview(session);
}
