import { isInputError } from "../input-error.ts";
import type { PiecewisePolynomial } from "../numerics/piecewise-polynomial.ts";
import { realFft } from "../signal/fft.ts";
import { ramp, STRAIN_SCALE } from "../waveform/frame.ts";
import { WAVEFORM_MODELS, type WaveformName } from "../waveform/models.ts";
import { passageSeconds } from "../waveform/pn/orbit.ts";
import type { Source } from "../waveform/source.ts";
import { totalMassRange } from "./prior.ts";
import { SEEN_FROM, type View } from "./view.ts";

/**
 * The Fourier transforms of dh₊/dt and dh×/dt at 1 Mpc, times STRAIN_SCALE, with periastron at t = 0; re and im
 * interleaved. Unlike the strain, which has memory, its rate of change is short, and so its transform is smooth.
 */
export type RateSpectra = { stepHz: number; plus: Float32Array; cross: Float32Array };

/** One orbit seen from one side, for a total mass of 1 M☉. It serves every mass, which only stretches it. */
export type Shape = RateSpectra & { source: Source; firstSeconds: number };

const SAMPLES = 1024;
const SAMPLES_PER_PASSAGE = 12;
const PADDED = 2 * SAMPLES;
/** Of the orbit's integrator: a likelihood needs far fewer digits than a reference waveform. */
const TOLERANCE = 1e-5;

const TAPER = Float64Array.from({ length: SAMPLES }, (_, i) => ramp((4 * Math.min(i, SAMPLES - i)) / SAMPLES));
/** Makes a difference of neighbouring samples a derivative. */
const UNDO_DIFFERENCE = Float64Array.from({ length: PADDED }, (_, i) => {
  const angle = (Math.PI * (i >> 1)) / PADDED;
  return i < 2 ? 1 - i : angle / Math.sin(angle);
});
const strain = new Float64Array(SAMPLES + 1);

function rateSpectrum(h: PiecewisePolynomial, firstSeconds: number, stepSeconds: number): Float32Array {
  h.addTo(strain.fill(0), firstSeconds, stepSeconds, STRAIN_SCALE);
  const values = new Float32Array(PADDED);
  for (let i = 0; i < SAMPLES; i++) {
    values[(i + PADDED - SAMPLES / 2) % PADDED] = (strain[i + 1]! - strain[i]!) * TAPER[i]!;
  }
  realFft(values, values);
  for (let i = 0; i < PADDED; i++) values[i]! *= UNDO_DIFFERENCE[i]!;
  return values;
}

/** Null for a source that the population leaves out: too tilted, captured or colliding. */
export function solveShape(waveform: WaveformName, drawn: Source, view?: View): Shape | null {
  const model = WAVEFORM_MODELS[waveform];
  const [lightest, heaviest] = totalMassRange(drawn);
  if (lightest >= heaviest || !model.admits(drawn)) return null;
  const stepSeconds = passageSeconds(drawn) / SAMPLES_PER_PASSAGE;
  const firstSeconds = (-(SAMPLES + 1) / 2) * stepSeconds;
  try {
    const source = view ? SEEN_FROM[waveform](drawn, firstSeconds, view) : drawn;
    const { plus, cross } = model.solve(source, firstSeconds, -firstSeconds, TOLERANCE);
    return {
      source,
      firstSeconds,
      stepHz: 1 / (PADDED * stepSeconds),
      plus: rateSpectrum(plus, firstSeconds, stepSeconds),
      cross: rateSpectrum(cross, firstSeconds, stepSeconds),
    };
  } catch (error) {
    if (isInputError(error)) return null;
    throw error;
  }
}

export function blankSpectra(stepHz: number, bins: number): RateSpectra {
  return { stepHz, plus: new Float32Array(2 * bins), cross: new Float32Array(2 * bins) };
}

/** Fills `into` with the shape at a total mass in M☉: h(t) becomes M h(t / M). */
export function atMass(shape: Shape, totalMass: number, into: RateSpectra): RateSpectra {
  const stride = (into.stepHz * totalMass) / shape.stepHz;
  const bins = Math.min(into.plus.length / 2, Math.floor((PADDED / 2 - 2) / stride));
  const { plus, cross } = shape;
  const { plus: toPlus, cross: toCross } = into;
  for (let bin = 0; bin < bins; bin++) {
    const below = Math.floor(bin * stride);
    const high = totalMass * (bin * stride - below);
    const low = totalMass - high;
    const at = 2 * below;
    toPlus[2 * bin] = low * plus[at]! + high * plus[at + 2]!;
    toPlus[2 * bin + 1] = low * plus[at + 1]! + high * plus[at + 3]!;
    toCross[2 * bin] = low * cross[at]! + high * cross[at + 2]!;
    toCross[2 * bin + 1] = low * cross[at + 1]! + high * cross[at + 3]!;
  }
  toPlus.fill(0, 2 * bins);
  toCross.fill(0, 2 * bins);
  return into;
}
