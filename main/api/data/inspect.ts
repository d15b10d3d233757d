import { basename } from "node:path";
import type { Network } from "../../../core/detector/network.ts";
import { isInputError } from "../../../core/input-error.ts";
import type { SampleFindings } from "../../../core/signal/findings.ts";
import { formatGps, formatSpan } from "../../../core/time/gps.ts";
import { hull, totalSeconds } from "../../../core/time/segments.ts";
import { IS_SEGMENT_LIST, IS_SPECTRUM } from "../../formats/hdf5/describe.ts";
import { describeFiles } from "../../formats/strain-files.ts";
import { formatByName } from "../../formats/strain-formats.ts";
import type { SourceHints } from "../../formats/strain-source.ts";
import { loadNoiseCurve } from "../../formats/tables/noise-curve.ts";
import { type KnownTable, recogniseTable } from "../../formats/tables/recognise.ts";
import { loadSegmentLists } from "../../formats/tables/segment-list.ts";
import { isHdf5 } from "../../formats/tables/text-file.ts";
import { TEXT_ENDING } from "../../formats/text/text-format.ts";
import { timeListsOf } from "../../formats/vetoes.ts";
import { checkSamples } from "../../jobs/strain/check-samples.ts";
import { listedTime } from "../../jobs/strain/listed-time.ts";
import { filesWithin, TABLE_NAME } from "../machine/folders.ts";
import type { Inspection, Problem } from "../types.ts";
import { fileInfo, overview } from "./data.ts";

export type FullInspection = Inspection &
  SampleFindings & {
    /** The files that are no strain, but a table that Flyby reads. */
    tables: { path: string; kind: KnownTable["kind"]; summary: string }[];
    /** By the segment lists, where those that do not say are taken for good time. */
    listedNetworks: { network: Network; seconds: number }[];
  };

function summariesOf(table: KnownTable): string[] {
  if (table.kind === "segments") {
    return table.lists.map(({ detector, flag, meaning, spans }) => {
      const title = [detector ?? "any detector", flag, meaning && `(${meaning} time)`].filter(Boolean).join(" ");
      const extent = spans.length > 0 ? `, ${formatGps(totalSeconds(spans))} s in ${formatSpan(hull(spans))}` : "";
      return `${title}: ${spans.length} segments${extent}`;
    });
  }
  if (table.kind === "catalog") {
    const kinds = Map.groupBy(table.entries, (entry) => (entry.kind === "event" ? "events" : "glitches"));
    return [[...kinds].map(([kind, entries]) => `${entries.length} ${kind}`).join(", ")];
  }
  const { hz, asd, notice } = table.curve;
  const lowest = asd.reduce((least, value) => Math.min(least, value));
  const band = `${Number(hz[0]!.toPrecision(4))}–${Number(hz.at(-1)!.toPrecision(4))} Hz`;
  const whose = table.detector ? `one for each of several detectors; ${table.detector}'s has ` : "";
  return [
    `${whose}${hz.length} points, ${band}, down to ${lowest.toExponential(2)} /√Hz${notice ? " (from a PSD)" : ""}`,
  ];
}

async function hdf5Table({ path, message }: Problem): Promise<KnownTable | undefined> {
  try {
    if (message === IS_SEGMENT_LIST) return { kind: "segments", lists: await loadSegmentLists(path) };
    if (message === IS_SPECTRUM && isHdf5(path)) return { kind: "noise curve", curve: await loadNoiseCurve(path) };
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
  return undefined;
}

/** What is left of a path's problem as strain, once it has been tried as a table, or a folder of them. */
async function tryAsTables(
  problem: Problem,
): Promise<{ tables: { path: string; table: KnownTable }[]; problems: Problem[] }> {
  const inHdf5 = await hdf5Table(problem);
  if (inHdf5) return { tables: [{ path: problem.path, table: inHdf5 }], problems: [] };
  // A curve at every hertz looks like strain with its rows counted, and so is asked for a rate.
  const paths = formatByName(problem.path) ? [] : filesWithin(problem.path);
  const read = paths.map((path) => ({ path, ...recogniseTable(path) }));
  const tables = read.flatMap(({ path, table }) => (table ? { path, table } : []));
  if (problem.question && tables.length === 0) return { tables, problems: [problem] };
  const isNamed = paths[0] === problem.path;
  const faults = read.flatMap(({ path, badRow, doubt }) => {
    const message = badRow ?? (isNamed ? doubt : undefined);
    return message && TABLE_NAME.test(basename(path)) ? { path, message } : [];
  });
  // A named file may be damaged strain as well as a damaged table, so both causes are given.
  if (isNamed && faults[0] && read[0]!.badRow && TEXT_ENDING.test(problem.path))
    faults[0].message = `as a table, ${read[0]!.badRow} As strain, ${problem.message}`;
  return { tables, problems: tables.length > 0 || (isNamed && faults[0]) ? faults : [problem, ...faults] };
}

/** What the files hold. It needs no workspace. */
export async function inspect(paths: readonly string[], hints?: SourceHints): Promise<FullInspection> {
  const { files, problems } = await describeFiles(paths, hints);
  const tried = await Promise.all(problems.map(tryAsTables));
  const tables = tried.flatMap((outcome) => outcome.tables);
  const lists = tables.flatMap(({ path, table }) =>
    "lists" in table ? timeListsOf(path, table.lists, (list) => list.meaning ?? "good") : [],
  );
  const checked = await checkSamples(files);
  const strain = overview(
    checked,
    tried.flatMap((outcome) => outcome.problems),
  );
  if (checked.some((file) => !file.flaws)) {
    strain.notes.push(
      "Of this much data, only the headers, the masks and 32 s of each file were read. A search checks every sample.",
    );
  }
  return {
    files: files.map(fileInfo),
    ...strain,
    tables: tables.flatMap(({ path, table }) =>
      summariesOf(table).map((summary) => ({ path, kind: table.kind, summary })),
    ),
    listedNetworks: listedTime(lists).networks.map(({ network, seconds }) => ({ network, seconds })),
  };
}
