import { memoize } from "../numerics/memoize.ts";
import { LOW_HZ } from "../signal/band.ts";
import { ramp, STRAIN_SCALE } from "../waveform/frame.ts";
import type { Binary } from "../waveform/merger/binary.ts";
import { phenomD } from "../waveform/merger/phenom-d.ts";
import { MERGER_STRETCH } from "./observation.ts";
import type { Template } from "./overlaps.ts";
import { evenPlaces } from "./weights.ts";

const TOTAL_MASS = [20, 400] as const;
const LEAST_RATIO = 1 / 6;
const MOST_SPIN = 0.85;
/** An inspiral fades in over these seconds before its merger, so that it fits in the stretch. */
const [FADE_START, FADE_END] = [0.5, 0.35];
const BANK_SIZE = 400;

export const MERGER_PRIOR =
  `Among the mergers that are heard, the observed total mass is log-uniform in ${TOTAL_MASS.join("–")} M☉, the mass ` +
  `ratio uniform from 1:1 to 1:${1 / LEAST_RATIO}, and each aligned spin uniform within ±${MOST_SPIN} (IMRPhenomD).`;

/** The prior is even in the unit cube of total mass, mass ratio and the two spins. */
export function binaryAt([mass, ratio, spin1, spin2]: readonly number[]): Binary {
  const totalMass = TOTAL_MASS[0] * (TOTAL_MASS[1] / TOTAL_MASS[0]) ** mass!;
  const m1 = totalMass / (1 + LEAST_RATIO + (1 - LEAST_RATIO) * ratio!);
  return { m1, m2: totalMass - m1, chi1: MOST_SPIN * (2 * spin1! - 1), chi2: MOST_SPIN * (2 * spin2! - 1) };
}

/** In bins of 1 / `seconds`, with the merger at time 0. */
export function mergerTemplate(binary: Binary, seconds = MERGER_STRETCH.seconds): Template {
  const { amplitude, phase, lastHz } = phenomD(binary);
  const bins = Math.floor(seconds * Math.min(lastHz, MERGER_STRETCH.bins / MERGER_STRETCH.seconds));
  const template = new Float32Array(2 * bins);
  const first = (LOW_HZ / 2) * seconds;
  for (let bin = first, before = phase((first - 1) / seconds); bin < bins; bin++) {
    const hz = bin / seconds;
    const angle = phase(hz);
    const leadSeconds = ((angle - before) * seconds) / (2 * Math.PI);
    const fade = ramp((FADE_START - leadSeconds) / (FADE_START - FADE_END)) * ramp((bin - first) / (first / 2));
    const size = 2 * Math.PI * hz * STRAIN_SCALE * amplitude(hz) * fade;
    template[2 * bin] = size * Math.cos(angle);
    template[2 * bin + 1] = size * Math.sin(angle);
    before = angle;
  }
  return template;
}

/** Even draws of the prior. They are dense among the heavy mergers, which alone resemble fly-bys. */
export const mergerBank = memoize(() =>
  evenPlaces(4, BANK_SIZE).map((place) => ({ place, template: mergerTemplate(binaryAt(place)) })),
);
