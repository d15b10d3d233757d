import type { ByDetector, Detector } from "../detector/network.ts";
import type { Span } from "../time/segments.ts";
import type { Levels } from "./filter-edges.ts";
import type { HzRange, PassBand } from "./pass-band.ts";

export type FindingKind = "filtered" | "whitened" | "rescaled" | "white" | "copied" | "padded" | "jump";

/** Something that was done to the strain, as its samples show it. The span runs from the first to the last case. */
export type Finding = Span & {
  kind: FindingKind;
  detectors: Detector[];
  /** Whole sentences: what was found, in which files, and what a search does about it. */
  message: string;
  /** False if the samples are searched but are not physical strain. */
  allowsDistances: boolean;
  /** The band that is searched, if it is narrower than usual. */
  band: PassBand | null;
  /** The amplitude spectral density that shows it, per √Hz; empty for a fault that shows in time. */
  spectra: ByDetector<Levels>;
};

export type SampleFindings = {
  findings: Finding[];
  /** A sentence that says why no distance, volume or rate can be given; null if they can. */
  whyNoDistances: string | null;
};

export function withDistanceVerdict(findings: Finding[]): SampleFindings {
  const barring = findings.filter((finding) => !finding.allowsDistances);
  if (barring.length === 0) return { findings, whyNoDistances: null };
  const list = new Intl.ListFormat("en-GB");
  const detectors = list.format(new Set(barring.flatMap((finding) => finding.detectors)));
  const kinds = list.format(new Set(barring.map((finding) => finding.kind)));
  return {
    findings,
    whyNoDistances: `The samples of ${detectors} are ${kinds}, not physical strain, so they give no distance, volume or rate. Search the calibrated strain for those.`,
  };
}

/** A network's band, less what all of its detectors lack: each is searched in its own. */
export function bandLeft(bandHz: HzRange, detectors: readonly Detector[], findings: readonly Finding[]): HzRange {
  const bands = detectors.map(
    (one) => findings.find((finding) => finding.band && finding.detectors.includes(one))?.band,
  );
  return [
    Math.max(bandHz[0], Math.min(...bands.map((band) => band?.lowHz ?? 0))),
    Math.min(bandHz[1], Math.max(...bands.map((band) => band?.highHz ?? Infinity))),
  ];
}
