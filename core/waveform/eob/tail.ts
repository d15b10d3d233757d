import { PER_PIECE, PIECE_NODES, PiecewisePolynomial } from "../../numerics/piecewise-polynomial.ts";
import { inverseRealFft, realFft } from "../../signal/fft.ts";
import { ramp, STRAIN_SCALE } from "../frame.ts";
import type { Waveform } from "../model.ts";

// The tail: waves that scatter off the pair's own mass. It is a factor on the spectrum, but what it adds dies away
// within some tens of passages. So it is worked out once, on a grid scaled to the passage, and becomes part of the
// waveform, which can then be sampled at any rate like any other.

const SAMPLES = 4096;
const SAMPLES_PER_PASSAGE = 16;
/** In ω × the passage's time. The signal is down to 1e-6 there, and the factor would only raise rounding errors. */
const FADE = { from: 22, to: 34 };
/** A piece's nodes are this share of their distance from periastron apart, and at least one sample. */
const NODE_SPACING = 1 / 48;
const WINDOW = Float64Array.from({ length: SAMPLES }, (_, i) => ramp((4 * Math.min(i, SAMPLES - i)) / SAMPLES));

/** The conjugate of Γ(3 − 2ik)/2 × exp(πk + 2ik (ln(4k/√e) + 7/6)), for k = energy × ω > 0. */
export function tailFactor(k: number): [re: number, im: number] {
  // Stirling's series for ln Γ(z) at z = 3 + 2ik, good to 3e-7.
  const y = 2 * k;
  const norm = 9 + y * y;
  const [lnSize, angle] = [0.5 * Math.log(norm), Math.atan(y / 3)];
  const [re1, im1] = [3 / norm, -y / norm];
  const [re2, im2] = [re1 * re1 - im1 * im1, 2 * re1 * im1];
  const seriesRe = 1 / 12 - re2 / 360 + (re2 * re2 - im2 * im2) / 1260;
  const seriesIm = -im2 / 360 + (2 * re2 * im2) / 1260;
  const lnGammaRe = 2.5 * lnSize - y * angle - 3 + 0.5 * Math.log(2 * Math.PI) + re1 * seriesRe - im1 * seriesIm;
  const lnGammaIm = y * lnSize + 2.5 * angle - y + re1 * seriesIm + im1 * seriesRe;
  const size = Math.exp(lnGammaRe + Math.PI * k) / 2;
  const phase = lnGammaIm - y * (Math.log(4 * k) + 2 / 3);
  return [size * Math.cos(phase), size * Math.sin(phase)];
}

const BIN_OMEGA = (2 * Math.PI * SAMPLES_PER_PASSAGE) / SAMPLES;
const BINS = Math.ceil(FADE.to / BIN_OMEGA);
/** Takes the spectrum of differences h[i + 1] − h[i] back to that of h: 1 / (exp(iθ) − 1), with the fade. */
const SUMMING = Float64Array.from({ length: 2 * BINS }, (_, i) => {
  const bin = i >> 1;
  const fade = ramp((FADE.to - bin * BIN_OMEGA) / (FADE.to - FADE.from));
  return bin === 0 ? 0 : (-0.5 * fade) / (i % 2 === 0 ? 1 : Math.tan((Math.PI * bin) / SAMPLES)) / SAMPLES;
});

function gainsFor(energyPerPassage: number): Float64Array {
  const gains = new Float64Array(2 * BINS);
  for (let at = 2; at < gains.length; at += 2) {
    const factor = tailFactor((energyPerPassage * BIN_OMEGA * at) / 2);
    gains[at] = (factor[0] - 1) * SUMMING[at]! - factor[1] * SUMMING[at + 1]!;
    gains[at + 1] = (factor[0] - 1) * SUMMING[at + 1]! + factor[1] * SUMMING[at]!;
  }
  return gains;
}

const strain = new Float64Array(SAMPLES + 1);

/** What the tail adds, with periastron at the middle sample. It filters differences, which unlike h have no memory. */
function tailOf(h: PiecewisePolynomial, stepSeconds: number, gains: Float64Array): Float32Array {
  h.addTo(strain.fill(0), (-SAMPLES / 2) * stepSeconds, stepSeconds, STRAIN_SCALE);
  const values = new Float32Array(SAMPLES);
  for (let i = 0; i < SAMPLES; i++) values[i] = (strain[i + 1]! - strain[i]!) * WINDOW[i]!;
  realFft(values, values).fill(0, gains.length);
  for (let at = 0; at < gains.length; at += 2) {
    const re = values[at]!;
    values[at] = re * gains[at]! - values[at + 1]! * gains[at + 1]!;
    values[at + 1] = re * gains[at + 1]! + values[at + 1]! * gains[at]!;
  }
  return inverseRealFft(values, values);
}

/** `edges` count samples from periastron. */
function addTail(h: PiecewisePolynomial, edges: readonly number[], stepSeconds: number, gains: Float64Array) {
  const tail = tailOf(h, stepSeconds, gains);
  // The tail follows the wave, so long before the passage it is nil.
  const level = tail[SAMPLES / 4]!;
  const nodes = new Float64Array(PIECE_NODES.length);
  const values: number[] = [];
  for (let piece = 0; piece < edges.length - 1; piece++) {
    const first = edges[piece]!;
    const stride = (edges[piece + 1]! - first) / PER_PIECE;
    h.addTo(nodes.fill(0), first * stepSeconds, stride * stepSeconds);
    for (let node = 0, at = first + SAMPLES / 2; node <= PER_PIECE; node++, at += stride)
      values.push(nodes[node]! + (at < 0 || at >= SAMPLES ? 0 : ((tail[at]! - level) * WINDOW[at]!) / STRAIN_SCALE));
  }
  return new PiecewisePolynomial(
    edges.map((edge) => edge * stepSeconds),
    values,
  );
}

/** `energySeconds` is the pair's total energy. The result reaches `halfSeconds` on each side of periastron. */
export function withTail(bare: Waveform, energySeconds: number, halfSeconds: number): Waveform {
  const { passageSeconds } = bare;
  const stepSeconds = passageSeconds / SAMPLES_PER_PASSAGE;
  const after = [0];
  for (let edge = 0; edge * stepSeconds < halfSeconds; after.push(edge))
    edge += PER_PIECE * Math.max(1, Math.floor(NODE_SPACING * edge));
  const edges = [
    ...after
      .slice(1)
      .map((edge) => -edge)
      .reverse(),
    ...after,
  ];
  const gains = gainsFor(energySeconds / passageSeconds);
  return {
    plus: addTail(bare.plus, edges, stepSeconds, gains),
    cross: addTail(bare.cross, edges, stepSeconds, gains),
    passageSeconds,
  };
}
