import { basename } from "node:path";
import { DETECTORS, type Detector, isDetector } from "../../../core/detector/network.ts";
import { formatNumber } from "../../../core/format.ts";
import type { Skipped } from "../../../core/search/coincidence.ts";
import { highHzAt, LOW_HZ } from "../../../core/signal/band.ts";
import type { Finding } from "../../../core/signal/findings.ts";
import { type PassBand, sharedBand } from "../../../core/signal/pass-band.ts";
import { narrowsSearch, type SpectrumVerdict } from "../../../core/signal/spectrum-verdict.ts";
import { coalesce, hull } from "../../../core/time/segments.ts";
import { BREAK_WORDS } from "../../formats/read-strain.ts";
import type { StrainFile } from "../../formats/strain-files.ts";
import { type CopiedFile, describeCopy } from "./copies.ts";

const MOST_LISTED_STOPS = 6;
const list = (items: readonly string[]) => new Intl.ListFormat("en-GB").format(items);
const verdictOf = (file: StrainFile) => file.survey?.verdict ?? undefined;

function namesOf(files: readonly StrainFile[]): string {
  const [first, ...others] = new Set(files.map((file) => basename(file.path)));
  return others.length === 0 ? first! : `${first} and ${others.length} more`;
}

function describeBand({ lowHz, highHz, stopsHz }: PassBand, topHz: number): string {
  const stops = stopsHz.slice(0, MOST_LISTED_STOPS).map(([from, to]) => `${Math.floor(from)}–${Math.ceil(to)}`);
  if (stopsHz.length > MOST_LISTED_STOPS) stops.push("more");
  const gone = [
    lowHz > LOW_HZ && `below ${lowHz} Hz`,
    highHz < topHz && `above ${highHz} Hz`,
    stops.length > 0 && `at ${list(stops)} Hz`,
  ];
  return list(gone.filter((part) => part !== false));
}

const LOSS_IN_BAND =
  "Distances take the filter to have left that band as it was, and are too long by what it lost there (up to 1.6 times with gwpy's defaults).";

function filtering(detector: Detector, all: readonly StrainFile[]): Finding[] {
  const files = all.filter((file) => narrowsSearch(verdictOf(file)?.band ?? null, file.rateHz));
  const shared = sharedBand(files.map((file) => verdictOf(file)!.band!));
  if (!shared) return [];
  const topHz = highHzAt(files[0]!.rateHz);
  const band = { ...shared, lowHz: Math.max(LOW_HZ, shared.lowHz), highHz: Math.min(topHz, shared.highHz) };
  const searched =
    band.lowHz < band.highHz
      ? `Only what is left of ${band.lowHz}–${band.highHz} Hz is searched there.`
      : "Each file is searched in what is left of its band.";
  return [
    {
      ...hull(files),
      kind: "filtered",
      detectors: [detector],
      message: `${detector} has been filtered, or was made with an empty band: noise is weakened or missing ${describeBand(band, topHz)} in ${namesOf(files)}. ${searched} ${LOSS_IN_BAND}`,
      allowsDistances: true,
      band,
      spectra: { [detector]: verdictOf(files[0]!)!.spectrum! },
    },
  ];
}

const NO_DISTANCE = "They are searched, but give no distance, volume or rate.";

const LEVEL_WORDS = {
  whitened: (names: string) => `is whitened, not physical strain: the spectrum of ${names} is flat. ${NO_DISTANCE}`,
  rescaled: (names: string, { loudness }: SpectrumVerdict) =>
    `is not physical strain: the noise in ${names} is ${formatNumber(loudness, 2)} times Advanced LIGO's design, so the samples have been rescaled, or filtered throughout, or are in other units. ${NO_DISTANCE}`,
  white: (names: string) =>
    `has a flat spectrum in ${names}, as no detector has. Distances hold if this is simulated white noise, and not if it is whitened strain that was scaled.`,
};

function levelFindings(detector: Detector, all: readonly StrainFile[]): Finding[] {
  return (["whitened", "rescaled", "white"] as const).flatMap((kind) => {
    const files = all.filter((file) => verdictOf(file)?.kind === kind);
    const verdict = files[0] && verdictOf(files[0]);
    if (!verdict) return [];
    return {
      ...hull(files),
      kind,
      detectors: [detector],
      message: `${detector} ${LEVEL_WORDS[kind](namesOf(files), verdict)}`,
      allowsDistances: kind === "white",
      band: null,
      spectra: { [detector]: verdict.spectrum! },
    };
  });
}

function copyFindings(copied: readonly CopiedFile[]): Finding[] {
  const pairs = Map.groupBy(copied, ({ file, copy }) => [file.detector, copy.other.detector].sort().join(" "));
  return [...pairs].map(([pair, own]) => {
    const spans = own.map(({ copy }) => copy);
    const others = coalesce(spans).length - 1;
    return {
      ...hull(spans),
      kind: "copied",
      detectors: pair.split(" ").filter(isDetector),
      message: `${describeCopy(own[0]!)}${others > 0 ? `, and in ${others} more stretches` : ""}. Two detectors never do, so one is a copy, or both were made from one seed. That time is left out of both: take the wrong file away to search the other.`,
      allowsDistances: true,
      band: null,
      spectra: Object.fromEntries(own.toReversed().map(({ file, copy }) => [file.detector, copy.spectrum])),
    };
  });
}

function breakFindings(detector: Detector, skipped: readonly Skipped[]): Finding[] {
  return (["padded", "jump"] as const).flatMap((kind) => {
    const own = skipped.filter(({ reason }) => reason.startsWith(`${detector}: ${BREAK_WORDS[kind]}`));
    if (own.length === 0) return [];
    const others = coalesce(own).length - 1;
    return {
      ...hull(own),
      kind,
      detectors: [detector],
      message: `${own[0]!.reason}, at GPS ${own[0]!.startGps}${others > 0 ? ` and at ${others} more places` : ""}. Whitened, such a break is a loud glitch, so the seconds about it are left out.`,
      allowsDistances: true,
      band: null,
      spectra: {},
    };
  });
}

/** What the samples showed: of the files that are read, of those that copy each other, and where time was skipped. */
export function findingsOf(read: readonly StrainFile[], copied: readonly CopiedFile[], skipped: readonly Skipped[]) {
  const findings = DETECTORS.flatMap((detector) => {
    const own = read.filter((file) => file.detector === detector);
    return [...levelFindings(detector, own), ...filtering(detector, own), ...breakFindings(detector, skipped)];
  });
  return [...copyFindings(copied), ...findings];
}
