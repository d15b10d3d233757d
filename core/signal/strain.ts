import type { Span } from "../time/segments.ts";
import type { PassBand } from "./pass-band.ts";

/** With a `band`, a filter has emptied the rest, and conditioning leaves it out. */
export type Strain = { startGps: number; rateHz: number; samples: Float64Array; band?: PassBand };

export function spanOf(strain: Strain): Span {
  return { startGps: strain.startGps, endGps: strain.startGps + strain.samples.length / strain.rateHz };
}

/** The samples nearest to `span`, not copied. */
export function sliceStrain(strain: Strain, span: Span): Strain {
  const indexOf = (gps: number) => Math.max(0, Math.round((gps - strain.startGps) * strain.rateHz));
  const first = indexOf(span.startGps);
  const samples = strain.samples.subarray(first, indexOf(span.endGps));
  return { ...strain, startGps: strain.startGps + first / strain.rateHz, samples };
}
