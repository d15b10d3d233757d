import { coalesce, type Span } from "../../core/time/segments.ts";
import type { ListsOverview } from "../../main/api/data/segment-lists.ts";
import type { DataOverview } from "../../main/api/types.ts";
import type { Tone } from "../common/controls/controls.tsx";

export type Bar = Span & { lane: string; tone: Tone; pixels: number; text: string };

export function strainBars({ timelines, coincident }: DataOverview): Bar[] {
  return [
    ...timelines.flatMap(({ detector: lane, good, bad, flagged }): Bar[] => [
      ...good.map((span): Bar => ({ ...span, lane, tone: lane, pixels: 14, text: "Good data" })),
      ...bad.map((span): Bar => ({ ...span, lane, tone: "axis", pixels: 14, text: `Not searched: ${span.reason}` })),
      ...flagged.map((span): Bar => ({ ...span, lane, tone: "warning", pixels: 6, text: `Flagged: ${span.reason}` })),
    ]),
    ...coincident.map((span): Bar => ({ ...span, lane: span.network, tone: "accent", pixels: 14, text: "Coincident" })),
  ];
}

/** The lists' time, under one lane that shows where in it the workspace has strain. */
export function listBars({ detectors, networks }: ListsOverview, { files }: DataOverview): Bar[] {
  return [
    ...coalesce(files).map(
      (span): Bar => ({ ...span, lane: "Strain", tone: "text", pixels: 14, text: "In the workspace" }),
    ),
    ...detectors.flatMap(({ detector: lane, good, vetoed }): Bar[] => [
      ...good.map((span): Bar => ({ ...span, lane, tone: lane, pixels: 14, text: "Good by the lists" })),
      ...vetoed.map((span): Bar => ({ ...span, lane, tone: "axis", pixels: 14, text: "Vetoed by a list" })),
    ]),
    ...networks.flatMap(({ network: lane, spans }) =>
      spans.map((span): Bar => ({ ...span, lane, tone: "accent", pixels: 14, text: "Coincident by the lists" })),
    ),
  ];
}

/** A tick's date, with its time of day unless that is midnight. */
export function dateLabel(unixMs: number): string {
  const [date, time] = new Date(unixMs).toISOString().slice(0, -1).split("T") as [string, string];
  return time === "00:00:00.000" ? date : `${date} ${time.replace(/\.000$/, "")}`;
}
