import { MPC_SECONDS, massSeconds } from "../source.ts";
import { type Binary, polynomial, type Ratios, ratiosOf } from "./binary.ts";
import { type Coefficients, coefficientsAt } from "./coefficients.ts";
import { amplitudeSeries, phaseSeries } from "./inspiral.ts";
import { type Ringdown, ringdownOf } from "./ringdown.ts";

// IMRPhenomD: Khan et al. (2016), arXiv:1508.07253. Within this file f is the frequency times the total mass.

const AMPLITUDE_INSPIRAL_END = 0.014;
const PHASE_INSPIRAL_END = 0.018;
const LAST_FREQUENCY = 0.2;

type Curve = (f: number) => number;

function slopeOf(curve: Curve, f: number): number {
  const step = 1e-5 * f;
  return (curve(f + step) - curve(f - step)) / (2 * step);
}

/** `next`, plus the straight line that makes it meet `before` at f with the same slope. */
function continuing(before: Curve, f: number, next: Curve): Curve {
  const [gap, slope] = [before(f) - next(f), slopeOf(before, f) - slopeOf(next, f)];
  return (at) => next(at) + gap + slope * (at - f);
}

/** The quartic that meets `before` at `from` and `after` at `to`, slopes too, and is `middle` half way. */
function bridge(before: Curve, from: number, middle: number, after: Curve, to: number): Curve {
  const width = to - from;
  const [start, rise] = [before(from), after(to) - before(from)];
  const [first, last] = [width * slopeOf(before, from), width * slopeOf(after, to)];
  const cubic = [start, first, 3 * rise - 2 * first - last, first + last - 2 * rise];
  const bulge = 16 * (middle - polynomial(cubic, 0.5));
  return (f) => {
    const x = (f - from) / width;
    return polynomial(cubic, x) + bulge * (x * (1 - x)) ** 2;
  };
}

function peakFrequency({ gamma2, gamma3 }: Coefficients, { frequency, damping }: Ringdown): number {
  return Math.abs(frequency + (damping * gamma3 * (Math.sqrt(Math.max(0, 1 - gamma2 ** 2)) - 1)) / gamma2);
}

/** Over the leading order, which goes as f^(−7/6). */
function amplitudeCurve(ratios: Ratios, fit: Coefficients, ringdown: Ringdown): Curve {
  const series = [
    ...amplitudeSeries(ratios),
    ...[fit.rho1, fit.rho2, fit.rho3].map((rho, i) => rho / Math.PI ** ((7 + i) / 3)),
  ];
  const inspiral: Curve = (f) => polynomial(series, Math.cbrt(Math.PI * f));
  const width = fit.gamma3 * ringdown.damping;
  const merger: Curve = (f) => {
    const x = (f - ringdown.frequency) / width;
    return (fit.gamma1 * Math.exp(-fit.gamma2 * x)) / (width * (1 + x * x));
  };
  const peak = peakFrequency(fit, ringdown);
  const between = bridge(inspiral, AMPLITUDE_INSPIRAL_END, fit.v2, merger, peak);
  return (f) => (f < AMPLITUDE_INSPIRAL_END ? inspiral(f) : f < peak ? between(f) : merger(f));
}

function phaseCurve(ratios: Ratios, fit: Coefficients, ringdown: Ringdown): Curve {
  const { eta } = ratios;
  const { plain, logarithmic } = phaseSeries(ratios);
  const higherOrders = [fit.sigma1, 0.75 * fit.sigma2, 0.6 * fit.sigma3, 0.5 * fit.sigma4];
  const inspiral: Curve = (f) => {
    const v = Math.cbrt(Math.PI * f);
    const series = polynomial(plain, v) + Math.log(v) * polynomial(logarithmic, v);
    return ((3 * series) / (128 * Math.PI * f * v * v) + f * polynomial(higherOrders, v / Math.cbrt(Math.PI))) / eta;
  };
  // The terms in β₁ and α₁ are straight lines, which the joins fix.
  const between = continuing(
    inspiral,
    PHASE_INSPIRAL_END,
    (f) => (fit.beta2 * Math.log(f) - fit.beta3 / (3 * f * f * f)) / eta,
  );
  const mergerStart = ringdown.frequency / 2;
  const merger = continuing(between, mergerStart, (f) => {
    const ringing = fit.alpha4 * Math.atan((f - fit.alpha5 * ringdown.frequency) / ringdown.damping);
    return (-fit.alpha2 / f + (4 / 3) * fit.alpha3 * Math.sqrt(f * Math.sqrt(f)) + ringing) / eta;
  });
  return (f) => (f < PHASE_INSPIRAL_END ? inspiral(f) : f < mergerStart ? between(f) : merger(f));
}

/**
 * The Fourier transform of h₊, face on at 1 Mpc, is amplitude × exp(i phase), in strain per Hz. That of h× is −i times
 * as much. Time and phase are zero where the wave passes `peakHz`, just below the ringdown's frequency.
 */
export type MergerSpectrum = {
  amplitude: (hz: number) => number;
  phase: (hz: number) => number;
  peakHz: number;
  /** Nothing is left above it. */
  lastHz: number;
};

export function phenomD(binary: Binary): MergerSpectrum {
  const ratios = ratiosOf(binary);
  const { eta, delta, chiS, chiA } = ratios;
  const fit = coefficientsAt(eta, (1 - (76 / 113) * eta) * chiS + delta * chiA);
  const ringdown = ringdownOf(binary);
  const [amplitude, phase] = [amplitudeCurve(ratios, fit, ringdown), phaseCurve(ratios, fit, ringdown)];
  const peak = peakFrequency(fit, ringdown);
  const [peakPhase, peakSlope] = [phase(peak), slopeOf(phase, peak)];
  const unit = massSeconds(binary);
  const scale = (Math.sqrt((5 * eta) / 24) * unit * unit) / (Math.PI ** (2 / 3) * MPC_SECONDS);
  return {
    amplitude: (hz) => {
      const f = unit * hz;
      return f > LAST_FREQUENCY ? 0 : (scale * amplitude(f)) / (f * Math.sqrt(Math.cbrt(f)));
    },
    phase: (hz) => peakPhase + peakSlope * (unit * hz - peak) - phase(unit * hz),
    peakHz: peak / unit,
    lastHz: LAST_FREQUENCY / unit,
  };
}

/** The frequency of the waves this long before the merger, to leading order. */
export function inspiralHz(binary: Binary, secondsBefore: number): number {
  const unit = massSeconds(binary);
  return ((5 * unit) / (256 * ratiosOf(binary).eta * secondsBefore)) ** (3 / 8) / (Math.PI * unit);
}
