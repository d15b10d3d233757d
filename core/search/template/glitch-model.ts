import type { Detector } from "../../detector/network.ts";
import type { TemplateBank } from "./bank-types.ts";
import { varianceAt } from "./coherent-likelihood.ts";
import { LEAST_COUNTED_SNR, type SingleTrigger } from "./match.ts";
import { RIVAL_TABLE } from "./rival-table.ts";

/** A glitch has a rival's shape and phase, or a template's shape at any phase, or neither. */
export const FAMILIES = ["rival", "template", "misfit"] as const;

const powerLaw = (index: number) => (snr: number) =>
  ((index - 1) / LEAST_COUNTED_SNR) * (snr / LEAST_COUNTED_SNR) ** -index;
const logNormal = (median: number, width: number) => (snr: number) =>
  Math.exp(-0.5 * (Math.log(snr / median) / width) ** 2) / (Math.sqrt(2 * Math.PI) * width * snr);

/** Densities of SNR, of which a family's is a mixture. The first is a heavy tail of otherwise Gaussian noise. */
export const LOUDNESSES = [powerLaw(12), powerLaw(4), logNormal(13, 0.45), logNormal(50, 0.9)];

/** How one detector glitches. Plain JSON. */
export type GlitchModel = {
  /** By family and loudness. */
  perSecond: number[][];
  /** By rival, and then by phase. They add up to 1, as the templates' do. */
  rivalShares: number[];
  templateShares: number[];
  /** Glitches come in showers: the further rate, as a multiple of that of the loud peaks nearby. */
  repeats: number;
};

/** By family and loudness: about what LIGO's detectors had in O3. */
const BUNDLED_PER_HOUR = [
  [2, 4, 4, 2],
  [1.5, 0.6, 0.2, 0.05],
  [4, 4, 4, 4],
];
const BUNDLED_REPEATS = 0.1;
const TOTAL_PER_HOUR = BUNDLED_PER_HOUR.flat().reduce((sum, rate) => sum + rate);
/** How a shower's glitches are spread over the families and loudnesses. */
export const SHOWER_SHARES = BUNDLED_PER_HOUR.map((rates) => rates.map((rate) => rate / TOTAL_PER_HOUR));

const PHASE_COUNT = RIVAL_TABLE[0]!.counts.L1.length;
/** The spread of the glitches about each of those phases, in radians. */
const PHASE_WIDTH = 0.35;
/** A signal may lie on a glitch, so no test of shape takes more than this from ln of the odds. */
const MOST_LN_MISFIT = 10;

export function normalised(counts: readonly number[]): number[] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.map((count) => count / total);
}

/** What is taken of a detector before a run has taught anything, with all rates times `scale`. */
export function bundledGlitchModel(detector: Detector, { templates }: TemplateBank, scale = 1): GlitchModel {
  return {
    perSecond: BUNDLED_PER_HOUR.map((rates) => rates.map((rate) => (scale * rate) / 3600)),
    rivalShares: normalised(RIVAL_TABLE.flatMap(({ counts }) => counts[detector]!.map((count) => count + 0.3))),
    templateShares: templates.map(() => 1 / templates.length),
    repeats: scale * BUNDLED_REPEATS,
  };
}

const PHASES = Float64Array.from({ length: PHASE_COUNT }, (_, phase) => (2 * Math.PI * phase) / PHASE_COUNT);
const [PHASE_COSINES, PHASE_SINES] = [PHASES.map(Math.cos), PHASES.map(Math.sin)];

/**
 * The likelihood of a peak under each kind of glitch, summed over the glitch's time and amplitude, in seconds and
 * in units of exp(SNR²/2) times the likelihood of Gaussian noise.
 */
export type GlitchLikelihoods = {
  single: SingleTrigger;
  /** By rival, and then by phase. */
  rivals: Float32Array;
  template: number;
  misfit: number;
  loudnesses: number[];
};

export function glitchLikelihoods(single: SingleTrigger, bank: TemplateBank): GlitchLikelihoods {
  const { snr, bandwidthHz, lnMisfit, rivals: fits = { snrs: [], phases: [] } } = single;
  const power = snr ** 2;
  const widthOf = (hz: number) => 1 / (Math.sqrt(2 * Math.PI) * hz * power);
  const rivals = new Float32Array(PHASE_COUNT * fits.snrs.length);
  const byPhase = new Float64Array(PHASE_COUNT);
  for (let index = 0; index < fits.snrs.length; index++) {
    const own = fits.snrs[index]!;
    const { meanHz, bandwidthHz: ownHz } = bank.rivals![index]!;
    const lnFit = Math.min(MOST_LN_MISFIT, (own ** 2 - power) / 2 / varianceAt(power));
    // The glitch's time is unknown, and its phase turns with it.
    const phaseVariance = PHASE_WIDTH ** 2 + (1 + (meanHz / ownHz) ** 2) / Math.max(1, own ** 2);
    const cos = Math.cos(fits.phases[index]!) / phaseVariance;
    const sin = Math.sin(fits.phases[index]!) / phaseVariance;
    let total = 0;
    for (let phase = 0; phase < PHASE_COUNT; phase++) {
      byPhase[phase] = Math.exp(cos * PHASE_COSINES[phase]! + sin * PHASE_SINES[phase]!);
      total += byPhase[phase]!;
    }
    const scale = (PHASE_COUNT * widthOf(ownHz) * Math.exp(lnFit)) / total;
    for (let phase = 0; phase < PHASE_COUNT; phase++) rivals[PHASE_COUNT * index + phase] = scale * byPhase[phase]!;
  }
  const loudest = Math.max(snr, ...fits.snrs);
  return {
    single,
    rivals,
    template: widthOf(bandwidthHz),
    // It may peak in any template.
    misfit: (widthOf(bandwidthHz) * Math.exp(Math.min(lnMisfit, MOST_LN_MISFIT))) / bank.templates.length,
    loudnesses: LOUDNESSES.map((density) => density(loudest)),
  };
}

/** By family: the likelihood, over the family's shapes and phases. */
export function familyLikelihoods({ single, rivals, template, misfit }: GlitchLikelihoods, model: GlitchModel) {
  let rival = 0;
  for (let at = 0; at < rivals.length; at++) rival += rivals[at]! * model.rivalShares[at]!;
  return [rival, template * model.templateShares[single.template]!, misfit];
}

/** ln of how much likelier a glitch makes this peak than Gaussian noise does. */
export function lnGlitchOdds(likelihoods: GlitchLikelihoods, model: GlitchModel): number {
  const { single, loudnesses } = likelihoods;
  const showerPerSecond = model.repeats * single.nearbyPerSecond;
  let odds = 0;
  familyLikelihoods(likelihoods, model).forEach((likelihood, family) => {
    loudnesses.forEach((density, loudness) => {
      const perSecond = model.perSecond[family]![loudness]! + showerPerSecond * SHOWER_SHARES[family]![loudness]!;
      odds += perSecond * likelihood * density;
    });
  });
  return single.snr ** 2 / 2 + Math.log(odds);
}
