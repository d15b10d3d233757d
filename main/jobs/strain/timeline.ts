import { basename } from "node:path";
import type { Detector } from "../../../core/detector/network.ts";
import { joinSkipped, type Skipped } from "../../../core/search/coincidence.ts";
import {
  describeFailure,
  effectOfFailing,
  type FlagEffect,
  type QualitySettings,
} from "../../../core/search/quality.ts";
import { formatSpan } from "../../../core/time/gps.ts";
import { coalesce, intersect, overlaps, type Span, subtract, totalSeconds } from "../../../core/time/segments.ts";
import { factsFromName } from "../../formats/file-name.ts";
import type { StrainFile } from "../../formats/strain-files.ts";
import { STRAIN_FORMATS } from "../../formats/strain-formats.ts";
import type { FlagFailure } from "../../formats/strain-source.ts";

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

/** Files of one series may be joined: they are of one release and rate, and their samples are on one grid. */
function seriesKey(file: StrainFile): string {
  const samplePhase = Math.round((file.startGps % 1) * file.rateHz * 50) % 50;
  return JSON.stringify([factsFromName(file.path).release, file.format, file.channel, file.rateHz, samplePhase]);
}

/** The most data first; then the whole band at the least cost; then the quickest format. */
function byPreference(a: StrainFile[], b: StrainFile[]): number {
  const seconds = (files: StrainFile[]) => Math.round(totalSeconds(coalesce(files)));
  const rateCost = ([file]: StrainFile[]) =>
    file!.rateHz >= 2048 ? file!.rateHz : Number.MAX_SAFE_INTEGER - file!.rateHz;
  const formatCost = ([file]: StrainFile[]) => STRAIN_FORMATS.findIndex((format) => format.name === file!.format);
  return seconds(b) - seconds(a) || rateCost(a) - rateCost(b) || formatCost(a) - formatCost(b);
}

/** Files that start at fractional times meet only to within the rounding of those times. */
function covered(files: StrainFile[]): Span[] {
  const joined: Span[] = [];
  for (const span of coalesce(files)) {
    const last = joined.at(-1);
    if (last && span.startGps - last.endGps < 1e-6) last.endGps = span.endGps;
    else joined.push(span);
  }
  return joined;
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
  const ordered = files.toSorted(
    (a, b) => a.startGps - b.startGps || b.endGps - a.endGps || a.path.localeCompare(b.path),
  );
  for (const series of [...Map.groupBy(ordered, seriesKey).values()].sort(byPreference)) {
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
    return instead ? `${detector} ${formatSpan(file)} is read from ${instead.path}, not from ${file.path}.` : [];
  });
  const seams = stretches.flatMap((stretch, i) => {
    const before = stretches[i - 1];
    if (!before || stretch.startGps - before.endGps > 1 / 1024) return [];
    return `${name(before.files.at(-1))} and ${name(stretch.files[0])} differ in release, format or rate, so they are not joined: ${formatSpan(before)} and ${formatSpan(stretch)} are searched apart.`;
  });
  const notes = [...seams, ...passedOver];
  return notes.length > MOST_NOTES
    ? [...notes.slice(0, MOST_NOTES), `${detector}: and ${notes.length - MOST_NOTES} more such choices.`]
    : notes;
}
