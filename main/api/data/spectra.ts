import type { NoiseSpectrum } from "../../../core/detector/noise-spectrum.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { encodeFloats } from "../../../core/numerics/float-codec.ts";
import { CHUNK_SECONDS } from "../../../core/search/chunks.ts";
import { rescale } from "../../../core/signal/rescale.ts";
import { sliceStrain } from "../../../core/signal/strain.ts";
import { medianWelch, WELCH_SECONDS } from "../../../core/signal/welch.ts";
import { type Span, secondsOf, subtract } from "../../../core/time/segments.ts";
import { readStrain } from "../../formats/read-strain.ts";
import { changeOf } from "../../formats/strain-files.ts";
import { listedSources } from "../../store/sources.ts";
import type { Session } from "../session.ts";
import type { EncodedSpectrum, Spectra } from "../types.ts";
import { previewPlan } from "./data.ts";

/** GWOSC's 4 kHz data is not valid above this. */
const HIGHEST_SHOWN_HZ = 1700;

export function encodeSpectrum({ stepHz, asd }: NoiseSpectrum): EncodedSpectrum {
  return { stepHz, asd: encodeFloats(asd) };
}

function nearest<T extends Span>(spans: readonly T[], gps: number): T | undefined {
  const distance = (span: Span) => Math.max(0, span.startGps - gps, gps - span.endGps);
  return spans.filter((span) => secondsOf(span) >= 2 * WELCH_SECONDS).sort((a, b) => distance(a) - distance(b))[0];
}

/** Each detector's noise, from up to a chunk of its good data nearest to `gps`; by default, to the first coincidence. */
export async function noiseSpectra(session: Session, gps?: number): Promise<Spectra> {
  const { timelines, segments } = previewPlan(listedSources(session.db()).filter((source) => !changeOf(source)));
  const wantedGps = gps ?? (segments[0]?.startGps ?? 0) + WELCH_SECONDS;
  const spectra: Spectra = {};
  for (const { detector, stretches } of timelines) {
    const stretch = nearest(stretches, wantedGps);
    if (!stretch) continue;
    const startGps = Math.max(
      stretch.startGps,
      Math.min(Math.round(wantedGps) - CHUNK_SECONDS / 2, stretch.endGps - CHUNK_SECONDS),
    );
    const read = { startGps, endGps: Math.min(stretch.endGps, startGps + CHUNK_SECONDS) };
    const { strain, flaws } = await readStrain(stretch.files, read);
    const good = nearest(subtract([read], flaws), wantedGps);
    if (!good) continue;
    const asMeasured = { ...sliceStrain(strain, good), band: undefined };
    const spectrum = withScratch(() => medianWelch(rescale(asMeasured), HIGHEST_SHOWN_HZ));
    spectra[detector] = { ...good, ...encodeSpectrum(spectrum) };
  }
  return spectra;
}
