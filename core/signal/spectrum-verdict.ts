import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { withScratch } from "../kernels/kernels.ts";
import { HIGH_HZ, highHzAt, LOW_HZ } from "./band.ts";
import { broadly, designAsd, findPassBand, type Levels, levelsOf, quantile } from "./filter-edges.ts";
import { type PassBand, passedShare } from "./pass-band.ts";
import { rescale } from "./rescale.ts";
import type { Strain } from "./strain.ts";
import { medianWelch, WELCH_SECONDS } from "./welch.ts";
import { WHITENED_RATE_HZ } from "./whitened.ts";

/** What a spectrum says of the samples that it was measured on. */
export type SpectrumVerdict = {
  /** "white" noise has the level of strain, but no detector's shape. */
  kind: "strain" | "white" | "whitened" | "rescaled";
  /** Null if no filter shows. */
  band: PassBand | null;
  /** The noise over Advanced LIGO's design curve, where it comes nearest. */
  loudness: number;
  /** Kept only where there is something to show. */
  spectrum: Levels | null;
};

/** From under A+ to well over initial Virgo. Simulated noise may have any detector's curve. */
const LOUDNESS = { real: [0.35, 40], simulated: [0.01, 1e4] } as const;
const MOST_FLAT_RATIO = 1.5;
/** White noise gives 0.95 ± 0.06. */
const LEAST_SCATTER = 0.68;
/** A band-pass can leave a flat piece of real noise, but not one that starts this low. */
const WHITE_FROM_HZ = 26;

export const isPhysical = ({ kind }: SpectrumVerdict) => kind === "strain" || kind === "white";

/** Whether the band lacks some of what a search at this rate would use. */
export function narrowsSearch(band: PassBand | null, rateHz: number): band is PassBand {
  return band !== null && passedShare(band, [LOW_HZ, highHzAt(rateHz)]) < 1 - 1e-9;
}

function levelsWithin({ hz, asd }: Levels, band: PassBand | null): Levels {
  const kept = [...hz.keys()].filter(
    (i) => hz[i]! >= LOW_HZ && (!band || passedShare(band, [hz[i]!, hz[i]! + 0.1]) > 0.99),
  );
  return { hz: kept.map((i) => hz[i]!), asd: broadly(kept.map((i) => asd[i]!)) };
}

const spreadOf = ({ asd }: Levels) => quantile(asd, 0.97) / quantile(asd, 0.03);

/** The scatter of the bins over that of a measured spectrum. Samples that were divided by their own have far less. */
function relativeScatter({ stepHz, asd }: NoiseSpectrum, { hz }: Levels, segments: number): number {
  const logs = Array.from(asd.subarray(hz[0]! / stepHz, hz.at(-1)! / stepHz), (level) => 2 * Math.log(level));
  // Bins that lie a hertz apart are independent, and a filter's ripple is the same in both.
  const steps = logs.slice(4).map((log, i) => Math.abs(log - logs[i]!));
  const variance = (quantile(steps, 0.5) / 0.6745) ** 2 / 2;
  return variance * segments * Math.LN2 ** 2;
}

/** Every third step, to three digits: enough to draw. */
function thinned({ hz, asd }: Levels, noise: NoiseSpectrum, band: PassBand | null): Levels {
  const points = hz.flatMap((at, i) => ((hz.length - 1 - i) % 3 === 0 ? { at, level: asd[i]! } : []));
  for (const [from, to] of band?.stopsHz ?? []) {
    const bins = noise.asd.subarray(from / noise.stepHz, to / noise.stepHz);
    const level = Math.min(...bins);
    points.push({ at: from + bins.indexOf(level) * noise.stepHz, level });
  }
  points.sort((a, b) => a.at - b.at);
  return {
    hz: points.map(({ at }) => Number(at.toPrecision(4))),
    asd: points.map(({ level }) => Number(level.toPrecision(3))),
  };
}

/** Judges some 12 s or more of samples that have no flaws. */
export function judgeSpectrum(strain: Strain, isSimulated = false): SpectrumVerdict {
  // Measured near 1 and scaled back in doubles, since the samples may be of any size.
  const { noise, scale } = withScratch(() => {
    const scaled = rescale({ ...strain, band: undefined });
    return { noise: medianWelch({ ...scaled, scale: 1 }, WHITENED_RATE_HZ / 2), scale: scaled.scale };
  });
  const scaledBack = ({ hz, asd }: Levels) => ({ hz, asd: asd.map((level) => level / scale) });
  // The whitening filter reaches a little past the band.
  const measured = levelsOf(noise, Math.min(HIGH_HZ + 20, 0.485 * strain.rateHz));
  const levels = scaledBack(measured);
  const segments = Math.floor((2 * strain.samples.length) / (WELCH_SECONDS * strain.rateHz)) - 1;

  const plainBand = findPassBand({ noise, levels, segments, hasWall: false });
  const isWhite =
    (plainBand?.lowHz ?? 0) <= WHITE_FROM_HZ && spreadOf(levelsWithin(levels, plainBand)) < MOST_FLAT_RATIO;
  const band = isWhite || isSimulated ? plainBand : findPassBand({ noise, levels, segments, hasWall: true });

  const inBand = levelsWithin(levels, band);
  const passed = inBand.hz.length > 0 ? inBand : levelsWithin(levels, null);
  const floorFrom = Math.min(80, passed.hz.at(-1) ?? 0);
  const loudness = Math.min(...passed.hz.flatMap((at, i) => (at >= floorFrom ? passed.asd[i]! / designAsd(at) : [])));
  const [least, most] = LOUDNESS[isSimulated ? "simulated" : "real"];
  const isOffScale = !(loudness >= least && loudness <= most);
  let kind: SpectrumVerdict["kind"] = isWhite && !isSimulated ? "white" : "strain";
  if (kind === "white" && relativeScatter(noise, passed, segments) < LEAST_SCATTER) kind = "whitened";
  else if (isOffScale) {
    // Whitened samples have unit variance, or a unit spectrum.
    const isNearOne = Math.abs(Math.log10(quantile(passed.asd, 0.5))) < 3;
    kind = isNearOne && spreadOf(passed) < MOST_FLAT_RATIO ** 2 ? "whitened" : "rescaled";
  }
  const isPlain = kind === "strain" && !narrowsSearch(band, strain.rateHz);
  const shown = isPlain ? null : scaledBack(thinned(measured, noise, band));
  return {
    kind,
    band,
    loudness: Number.isFinite(loudness) ? Number(loudness.toPrecision(3)) : 0,
    spectrum: shown && { hz: shown.hz, asd: shown.asd.map((level) => Number(level.toPrecision(3))) },
  };
}

/** The spectrum to show of samples whose verdict kept none. */
export function spectrumToShow(strain: Strain): Levels {
  const noise = withScratch(() => medianWelch(rescale({ ...strain, band: undefined }), WHITENED_RATE_HZ / 2));
  return thinned(levelsOf(noise, Math.min(HIGH_HZ + 20, 0.485 * strain.rateHz)), noise, null);
}
