import { basename } from "node:path";
import {
  type ByDetector,
  DETECTORS,
  type Detector,
  detectorsOf,
  isDetector,
  mapDetectors,
} from "../../../core/detector/network.ts";
import {
  CHUNK_SECONDS,
  type Chunk,
  planChunks,
  type Segment,
  SHORTEST_SEGMENT_SECONDS,
} from "../../../core/search/chunks.ts";
import { coincidentSegments, joinSkipped, type Skipped } from "../../../core/search/coincidence.ts";
import { describeFailure, type Veto } from "../../../core/search/quality.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { formatSpan } from "../../../core/time/gps.ts";
import {
  clip,
  coalesce,
  contains,
  intersect,
  overlaps,
  type Span,
  secondsOf,
  subtract,
  widen,
} from "../../../core/time/segments.ts";
import type { Problem, StrainFile } from "../../formats/strain-files.ts";
import { type CopiedFile, copiesAmong, describeCopy } from "./copies.ts";
import { buildTimeline, type Timeline } from "./timeline.ts";

/** All that a worker needs for one chunk. `context` is the part of the segment to fall back on if samples are bad. */
export type ChunkTask = { chunk: Chunk; context: Span; files: ByDetector<StrainFile[]>; vetoes: ByDetector<Span[]> };

export type SearchPlan = {
  timelines: Timeline[];
  segments: Segment[];
  tasks: ChunkTask[];
  /** Those that some task reads. */
  filesRead: StrainFile[];
  copied: CopiedFile[];
  skipped: Skipped[];
  /** Good data that is whitened with the rest, but in which no window counts. */
  vetoed: ByDetector<Skipped[]>;
  problems: Problem[];
  notes: string[];
  simulation: string | null;
  /** Why there is nothing to search; null if there is something. */
  obstacle: string | null;
};

const NEEDS = `A search needs two detectors at once, for at least ${SHORTEST_SEGMENT_SECONDS} s.`;
const MOST_LISTED = 6;

function listed(items: readonly string[]): string {
  const shown =
    items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} more`] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}

export function nothingSearchable(skipped: readonly Skipped[]): string {
  // Time that a detector is left alone in follows from the others' faults, so those come first.
  const reasons = joinSkipped(skipped).sort(
    (a, b) => Number(a.reason.startsWith("only")) - Number(b.reason.startsWith("only")),
  );
  const lines = reasons.slice(0, MOST_LISTED).map((span) => `  ${formatSpan(span)}: ${span.reason}`);
  return [`Nothing can be searched. ${NEEDS}`, ...lines].join("\n");
}

function explainEmptyPlan(files: readonly StrainFile[], skipped: readonly Skipped[], wanted: Span): string {
  if (files.length === 0) return "There is no strain to search.";
  const names = listed([...new Set(files.map((file) => basename(file.path)))]);
  const coverage = [...Map.groupBy(files, (file) => file.detector)].map(([detector, own]) => ({
    detector,
    spans: coalesce(own),
  }));
  if (coverage.length === 1) return `${names}: there is data of one detector only, ${coverage[0]!.detector}. ${NEEDS}`;
  const covers = coverage
    .map(({ detector, spans }) => `${detector} covers ${listed(spans.map(formatSpan))}`)
    .join(", ");
  const shared = coverage.flatMap((a, i) => coverage.slice(i + 1).flatMap((b) => intersect(a.spans, b.spans)));
  if (shared.length === 0) return `${names} share no time: ${covers}. ${NEEDS}`;
  const longest = shared.reduce((most, span) => Math.max(most, secondsOf(span)), 0);
  if (longest < SHORTEST_SEGMENT_SECONDS)
    return `${names}: too short, with ${Number(longest.toFixed(3))} s in common. ${NEEDS}`;
  if (skipped.length === 0 && (wanted.startGps > 0 || wanted.endGps < Infinity)) {
    return `${names}: nothing to search lies between the start and the end that were asked for. ${covers}.`;
  }
  return `${names}: ${nothingSearchable(skipped)}`;
}

/**
 * A long veto takes the detector out, and the others go on without it. A short one only takes out the windows that
 * it touches: cutting the segment there would lose more time to the edges than the veto holds.
 */
function vetoedByUser(
  detector: Detector,
  data: readonly Span[],
  vetoes: readonly Veto[],
): { long: Skipped[]; short: Skipped[] } {
  const own = vetoes.filter((veto) => (veto.detector ?? detector) === detector);
  const long = intersect(
    own.flatMap((veto) => veto.spans),
    data,
  ).filter((span) => secondsOf(span) >= SHORTEST_SEGMENT_SECONDS);
  const within = (bounds: readonly Span[]) =>
    own.flatMap(({ name, spans }) =>
      intersect(spans, bounds).map((span) => ({ ...span, reason: `${detector}: vetoed by ${name}` })),
    );
  return { long: within(long), short: within(subtract(data, long)) };
}

/** Decides what to search, from the files' headers and masks. `flaws` are faults already found in their samples. */
export function planSearch(
  allFiles: readonly StrainFile[],
  settings: SearchSettings,
  flaws: ByDetector<Skipped[]> = {},
  userVetoes: readonly Veto[] = [],
): SearchPlan {
  const files = allFiles.filter((file) => isDetector(file.detector));
  const problems = allFiles
    .filter((file) => !isDetector(file.detector))
    .map(({ path, detector }) => ({ path, message: `it is of ${detector}; Flyby searches ${listed(DETECTORS)}.` }));
  const vetoed: ByDetector<Skipped[]> = {};
  const copied = copiesAmong(files);
  const timelines = DETECTORS.flatMap((detector) => {
    const own = files.filter((file) => file.detector === detector);
    if (own.length === 0) return [];
    const byUser = vetoedByUser(detector, own, userVetoes);
    const copies = copied
      .filter(({ file }) => file.detector === detector)
      .map((one) => ({ startGps: one.copy.startGps, endGps: one.copy.endGps, reason: describeCopy(one) }));
    const timeline = buildTimeline(detector, own, settings, [...(flaws[detector] ?? []), ...copies, ...byUser.long]);
    const flagged = timeline.vetoed.map(({ flag, startGps, endGps }) => ({
      startGps,
      endGps,
      reason: `${detector}: vetoed, ${describeFailure(flag)}`,
    }));
    vetoed[detector] = [...flagged, ...byUser.short];
    return timeline;
  });
  const timelineOf = Object.fromEntries(timelines.map((timeline) => [timeline.detector, timeline]));
  const coincidence = coincidentSegments(
    Object.fromEntries(timelines.map(({ detector, stretches }) => [detector, stretches])),
  );
  const wanted = { startGps: settings.startGps ?? 0, endGps: settings.endGps ?? Infinity };

  const tasks = coincidence.segments.flatMap((segment) => {
    const detectors = detectorsOf(segment.network);
    const stretches = mapDetectors(
      detectors,
      (detector) => timelineOf[detector]!.stretches.find((stretch) => contains(stretch, segment.startGps))!,
    );
    const vetoes = mapDetectors(detectors, (detector) => intersect(vetoed[detector]!, [segment]));
    return planChunks(segment, wanted).map((chunk): ChunkTask => {
      const context = clip(widen(chunk.data, CHUNK_SECONDS), segment);
      return {
        chunk,
        context,
        files: mapDetectors(detectors, (detector) =>
          stretches[detector]!.files.filter((file) => overlaps(file, context)),
        ),
        vetoes: mapDetectors(detectors, (detector) => vetoes[detector]!.filter((veto) => overlaps(veto, chunk.data))),
      };
    });
  });

  const skipped = joinSkipped(
    [...timelines.flatMap(({ bad }) => bad), ...Object.values(vetoed).flat(), ...coincidence.skipped].map((span) => ({
      ...span,
      ...clip(span, wanted),
    })),
  );
  const origins = [...Map.groupBy(files, (file) => file.simulation).values()].map(([file]) => file!);
  const mixed = origins.map(
    (file) => `${basename(file.path)} is ${file.simulation ? `of simulation ${file.simulation}` : "real"}`,
  );
  const mixture = origins.length > 1 ? `${listed(mixed)}. One run searches either real data or one simulation.` : null;
  return {
    timelines,
    segments: coincidence.segments,
    tasks,
    filesRead: [
      ...new Set(
        tasks.flatMap(({ chunk, files: own }) =>
          Object.values(own)
            .flat()
            .filter((file) => overlaps(file, chunk.data)),
        ),
      ),
    ],
    copied,
    skipped,
    vetoed,
    problems,
    notes: [
      ...[...new Set(files.flatMap((file) => file.notes ?? []))].slice(0, MOST_LISTED),
      ...timelines.flatMap(({ notes }) => notes),
    ],
    simulation: origins[0]?.simulation ?? null,
    obstacle: mixture ?? (tasks.length === 0 ? explainEmptyPlan(files, skipped, wanted) : null),
  };
}
