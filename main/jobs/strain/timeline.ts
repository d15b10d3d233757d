import { basename } from "node:path";
import type { Detector } from "../../../core/detector/network.ts";
import { joinSkipped, type Skipped } from "../../../core/search/coincidence.ts";
import {
  describeFailure,
  effectOfFailing,
  type FlagEffect,
  type QualitySettings,
} from "../../../core/search/quality.ts";
import { isPhysical, narrowsSearch } from "../../../core/signal/spectrum-verdict.ts";
import { formatSpan } from "../../../core/time/gps.ts";
import { coalesce, intersect, overlaps, type Span, subtract, totalSeconds } from "../../../core/time/segments.ts";
import type { StrainFile } from "../../formats/strain-files.ts";
import { STRAIN_FORMATS } from "../../formats/strain-formats.ts";
import type { FlagFailure } from "../../formats/strain-source.ts";
import { covered, inTimeOrder, seriesKey } from "./series.ts";

/** Good data that is continuous, with the files that it is read from. */
export type Stretch = Span & { files: StrainFile[] };

export type Timeline = {
  detector: Detector;
  stretches: Stretch[];
  bad: Skipped[];
  vetoed: FlagFailure[];
  flagged: FlagFailure[];
  notes: string[];
};

const MOST_NOTES = 20;

const verdictOf = (file: StrainFile) => file.survey?.verdict ?? undefined;
const isUnphysical = (file: StrainFile) => !!file.survey?.verdict && !isPhysical(file.survey.verdict);
const TREATED_NAME = /BAND_?PASS|HIGH_?PASS|LOW_?PASS|FILT|NOTCH|WHITE|SCALED/i;

/** How far a file is from the detector's own strain: 0 for that. Files that differ in this are never joined. */
function treatmentOf(file: StrainFile): number {
  const verdict = verdictOf(file);
  if (!verdict) return 0;
  return (
    2 * ["strain", "white", "rescaled", "whitened"].indexOf(verdict.kind) +
    Number(narrowsSearch(verdict.band, file.rateHz))
  );
}

/** Untreated strain first; then the most data; then the whole band at the least cost; then the quickest format. */
function byPreference(a: StrainFile[], b: StrainFile[]): number {
  const treatment = ([file]: StrainFile[]) =>
    2 * treatmentOf(file!) + Number(!!file!.survey && TREATED_NAME.test(basename(file!.path)));
  const seconds = (files: StrainFile[]) => Math.round(totalSeconds(coalesce(files)));
  const rateCost = ([file]: StrainFile[]) =>
    file!.rateHz >= 2048 ? file!.rateHz : Number.MAX_SAFE_INTEGER - file!.rateHz;
  const formatCost = ([file]: StrainFile[]) => STRAIN_FORMATS.findIndex((format) => format.name === file!.format);
  return (
    treatment(a) - treatment(b) || seconds(b) - seconds(a) || rateCost(a) - rateCost(b) || formatCost(a) - formatCost(b)
  );
}

/** Samples that lie beside the strain of the same time and are not strain are some other channel, for all their time. */
function seriesToRead(ordered: readonly StrainFile[]): StrainFile[][] {
  const physical = coalesce(ordered.filter((file) => verdictOf(file) && !isUnphysical(file)));
  return [...Map.groupBy(ordered, (file) => seriesKey(file) + treatmentOf(file)).values()]
    .filter((series) => !isUnphysical(series[0]!) || intersect(series, physical).length === 0)
    .sort(byPreference);
}

/** One detector's data: what is good, from which files, and why the rest is not. Each instant is used once. */
export function buildTimeline(
  detector: Detector,
  files: readonly StrainFile[],
  settings: QualitySettings,
  flaws: readonly Skipped[] = [],
): Timeline {
  // A failure in any file of a time holds for every copy of that time, with or without a mask of its own.
  const failures = files.flatMap((file) => file.failures.map((failure) => ({ ...failure, path: file.path })));
  const having = (effect: FlagEffect) => failures.filter(({ flag }) => effectOfFailing(flag, settings) === effect);
  const absent = coalesce(failures.filter(({ flag }) => flag === "DATA"));
  const failed = [
    ...Map.groupBy(having("bad"), ({ flag, path }) => `${detector}: ${describeFailure(flag)} in ${basename(path)}`),
  ].flatMap(([reason, spans]) =>
    subtract(spans, spans[0]!.flag === "DATA" ? [] : absent).map((span) => ({ ...span, reason })),
  );
  const bad = [
    ...failed,
    ...flaws.flatMap((flaw) => subtract([flaw], failed).map((span) => ({ ...span, reason: flaw.reason }))),
  ];

  const stretches: Stretch[] = [];
  const ordered = inTimeOrder(files);
  for (const series of seriesToRead(ordered)) {
    let reached = -Infinity;
    const needed = series.filter((file) => {
      const addsTime = file.endGps > reached;
      reached = Math.max(reached, file.endGps);
      return addsTime;
    });
    for (const span of subtract(covered(needed), [...bad, ...stretches])) {
      stretches.push({ ...span, files: needed.filter((file) => overlaps(file, span)) });
    }
  }
  stretches.sort((a, b) => a.startGps - b.startGps);

  const withinGood = (effect: FlagEffect) =>
    [...Map.groupBy(having(effect), ({ flag }) => flag)].flatMap(([flag, spans]) =>
      intersect(spans, stretches).map((span) => ({ ...span, flag })),
    );
  return {
    detector,
    stretches,
    bad: joinSkipped(bad),
    vetoed: withinGood("vetoed"),
    flagged: withinGood("flagged"),
    notes: choices(detector, ordered, stretches),
  };
}

function choices(detector: Detector, files: readonly StrainFile[], stretches: readonly Stretch[]): string[] {
  const name = (file: StrainFile | undefined) => basename(file?.path ?? "");
  const used = new Set(stretches.flatMap((stretch) => stretch.files));
  const passedOver = files.flatMap((file) => {
    const instead = used.has(file)
      ? undefined
      : stretches.find((stretch) => overlaps(stretch, file))?.files.find((other) => overlaps(other, file));
    if (!instead)
      return isUnphysical(file) && !used.has(file) ? `${file.path} is passed over: it is not physical strain.` : [];
    const fault = isUnphysical(file) ? "is not physical strain" : "has been filtered";
    const why = treatmentOf(file) > treatmentOf(instead) ? `, which ${fault}` : "";
    return `${detector} ${formatSpan(file)} is read from ${instead.path}, not from ${file.path}${why}.`;
  });
  const seams = stretches.flatMap((stretch, i) => {
    const before = stretches[i - 1];
    if (!before || stretch.startGps - before.endGps > 1 / 1024) return [];
    const isAlike = treatmentOf(before.files.at(-1)!) === treatmentOf(stretch.files[0]!);
    return `${name(before.files.at(-1))} and ${name(stretch.files[0])} differ in ${isAlike ? "release, format or rate" : "band or scale"}, so they are not joined: ${formatSpan(before)} and ${formatSpan(stretch)} are searched apart.`;
  });
  const notes = [...seams, ...passedOver];
  return notes.length > MOST_NOTES
    ? [...notes.slice(0, MOST_NOTES), `${detector}: and ${notes.length - MOST_NOTES} more such choices.`]
    : notes;
}
