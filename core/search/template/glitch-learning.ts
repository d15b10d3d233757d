import { type ByDetector, DETECTORS, type Detector, mapDetectors } from "../../detector/network.ts";
import type { PeakLabel } from "../engine.ts";
import { FOUND_WITHIN_SECONDS } from "../trigger.ts";
import type { TemplateBank } from "./bank-types.ts";
import { LN_SCALE } from "./coherent-likelihood.ts";
import { LEAST_NEARBY_POWER } from "./detector-peaks.ts";
import {
  bundledGlitchModel,
  familyLikelihoods,
  type GlitchLikelihoods,
  type GlitchModel,
  glitchLikelihoods,
  lnGlitchOdds,
  normalised,
  SHOWER_SHARES,
} from "./glitch-model.ts";
import { type ChunkPeaks, FOLD_COUNT, type LearnedRank } from "./learned-rank.ts";
import type { TemplateMatch } from "./match.ts";
import { lnOdds, lnSum } from "./odds.ts";
import { sharedShowers } from "./showers.ts";

// Each loud peak is Gaussian noise, a glitch of some kind, or part of a fly-by. The rates of all three are fitted
// together, by expectation-maximisation, so that a run full of signals does not take them for glitches.

const ITERATIONS = 12;
/** How much data the bundled model is worth. */
const PRIOR = { seconds: 600, rivals: 30, templates: 10, nearbyPeaks: 3, signals: 0.5 };
/** ln of the odds, before a run, that a detector glitches at all. */
const LN_GLITCHY_ODDS = 3;
/** Signals are counted from this SNR up, where few are missed. */
const SIGNAL_SNR = 8;

type Peak = GlitchLikelihoods & { label?: PeakLabel["kind"] };
type DetectorData = { seconds: number; peaks: Peak[] };
/** A zero-lag trigger. `peaks` are the same objects as the detectors', where those count them. */
type Event = { match: TemplateMatch; peaks: ByDetector<Peak> };

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
const logistic = (lnRatio: number) => 1 / (1 + Math.exp(-lnRatio));

/** ln of the odds that an event is a fly-by, if those come `perSecond`. */
function lnSignalOdds({ match, peaks }: Event, models: ByDetector<GlitchModel>, perSecond: number): number {
  const labels = Object.values(peaks).map(({ label }) => label);
  if (labels.includes("glitch") || labels.includes("noise")) return -Infinity;
  const lnGlitch = (detector: Detector) => {
    const peak = peaks[detector];
    return peak ? lnGlitchOdds(peak, models[detector]!) : -Infinity;
  };
  return lnOdds(match, lnGlitch) - LN_SCALE + Math.log(3 * SIGNAL_SNR ** 3 * perSecond);
}

/**
 * One step. `lnSignals` has the odds that a peak is a fly-by's. `evidence` is ln of how much likelier the peaks are with
 * glitches than without: with any, and with those beyond a heavy tail.
 */
function refit({ seconds, peaks }: DetectorData, model: GlitchModel, prior: GlitchModel, lnSignals: Map<Peak, number>) {
  const counts = prior.perSecond.map((rates) => rates.map((rate) => rate * PRIOR.seconds));
  const rivals = prior.rivalShares.map((share) => share * PRIOR.rivals);
  const templates = prior.templateShares.map((share) => share * PRIOR.templates);
  const evidence = { any: 0, loud: 0 };
  let [repeated, nearby, glitches] = [prior.repeats * PRIOR.nearbyPeaks, PRIOR.nearbyPeaks, 0];
  for (const peak of peaks) {
    const { single, loudnesses, label } = peak;
    if (single.snr ** 2 > LEAST_NEARBY_POWER) nearby++;
    if (label === "signal") continue;
    const lnGlitch = lnGlitchOdds(peak, model);
    const lnSignal = lnSignals.get(peak) ?? -Infinity;
    const chance = label === "glitch" ? 1 : logistic(lnGlitch) * logistic(-lnSignal);
    const scale = chance * Math.exp(single.snr ** 2 / 2 - lnGlitch);
    let loud = 0;
    familyLikelihoods(peak, model).forEach((likelihood, family) => {
      let ofFamily = 0;
      loudnesses.forEach((density, loudness) => {
        const steady = scale * likelihood * density * model.perSecond[family]![loudness]!;
        const shower = scale * likelihood * density * SHOWER_SHARES[family]![loudness]!;
        const inShower = shower * model.repeats * single.nearbyPerSecond;
        counts[family]![loudness]! += steady;
        repeated += inShower;
        ofFamily += steady + inShower;
        if (loudness > 0) loud += steady + inShower;
      });
      if (family === 1) templates[single.template]! += ofFamily;
      if (family > 0 || !(ofFamily > 0)) return;
      for (let at = 0; at < peak.rivals.length; at++)
        rivals[at]! += (ofFamily * peak.rivals[at]! * model.rivalShares[at]!) / likelihood;
    });
    glitches += chance;
    // −ln(1 − chance), which rounding would lose for a loud peak.
    const any = label === "glitch" ? Infinity : -lnSum(-lnSum(0, lnGlitch), -lnSum(0, -lnGlitch) - lnSum(0, -lnSignal));
    evidence.any += any - chance;
    evidence.loud += label === "glitch" ? Infinity : Math.min(any, -Math.log1p(-Math.min(1, loud))) - loud;
  }
  const fitted: GlitchModel = {
    perSecond: counts.map((own) => own.map((count) => count / (seconds + PRIOR.seconds))),
    rivalShares: normalised(rivals),
    templateShares: normalised(templates),
    repeats: repeated / nearby,
  };
  return { model: fitted, evidence, glitches };
}

/** A detector that has shown no glitch for long may have none, as in simulated noise: its rates are then lower still. */
function withDoubt({ model, evidence }: ReturnType<typeof refit>, seconds: number): GlitchModel {
  const lnPrior = LN_GLITCHY_ODDS - 2 * Math.log1p(seconds / PRIOR.seconds);
  const [any, loud] = [logistic(lnPrior + evidence.any), logistic(lnPrior + evidence.loud)];
  const short = (value: number) => Number(value.toPrecision(3));
  return {
    perSecond: model.perSecond.map((rates) => rates.map((rate, loudness) => short(rate * (loudness ? loud : any)))),
    rivalShares: model.rivalShares.map(short),
    templateShares: model.templateShares.map(short),
    repeats: short(model.repeats * loud),
  };
}

function fit(bank: TemplateBank, data: ByDetector<DetectorData>, events: readonly Event[]) {
  const detectors = DETECTORS.filter((detector) => data[detector]);
  const priors = mapDetectors(DETECTORS, (detector) => bundledGlitchModel(detector, bank));
  const seconds = Math.max(...Object.values(data).map((own) => own.seconds)) + PRIOR.seconds;
  let [models, signalsPerSecond] = [priors, PRIOR.signals / seconds];
  for (let iteration = 1; ; iteration++) {
    const lnSignals = new Map<Peak, number>();
    let signals = PRIOR.signals;
    for (const event of events) {
      const lnSignal = lnSignalOdds(event, models, signalsPerSecond);
      for (const peak of Object.values(event.peaks)) lnSignals.set(peak, lnSignal);
      if (Math.hypot(...Object.values(event.match.snrs)) > SIGNAL_SNR) signals += logistic(lnSignal);
    }
    const fits = mapDetectors(detectors, (name) => refit(data[name]!, models[name]!, priors[name]!, lnSignals));
    if (iteration === ITERATIONS) {
      return mapDetectors(detectors, (name) => ({
        ...fits[name]!,
        model: withDoubt(fits[name]!, data[name]!.seconds),
      }));
    }
    models = { ...priors, ...mapDetectors(detectors, (name) => fits[name]!.model) };
    signalsPerSecond = signals / seconds;
  }
}

/** Marks the peaks that the labels fall on, and counts the labels that found one. A later label overrides an earlier. */
function applyLabels(peaks: ByDetector<Peak[]>, labels: readonly PeakLabel[]): number {
  const all = DETECTORS.flatMap((detector) => (peaks[detector] ?? []).map((peak) => ({ detector, peak })));
  const bySecond = Map.groupBy(all, ({ peak }) => Math.floor(peak.single.gps!));
  return labels.filter(({ gps, detector, kind }) => {
    const near = [-1, 0, 1]
      .flatMap((step) => bySecond.get(Math.floor(gps) + step) ?? [])
      .filter(({ peak }) => Math.abs(peak.single.gps! - gps) <= FOUND_WITHIN_SECONDS)
      .sort((a, b) => b.peak.single.snr - a.peak.single.snr);
    // A glitch is in one detector: the one named, or else the loudest.
    const glitch = detector ? near.find((own) => own.detector === detector) : near[0];
    for (const own of near) own.peak.label = kind === "glitch" && own !== glitch ? "noise" : kind;
    return near.length > 0;
  }).length;
}

const medianOf = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1]!;

/** Learns how each detector glitches, from its loud peaks, the zero-lag triggers and the analyst's labels. */
export function learnRank(
  bank: TemplateBank,
  chunks: readonly ChunkPeaks[],
  zeroLag: readonly TemplateMatch[],
  labels: readonly PeakLabel[],
): LearnedRank {
  const chunksOf = Object.groupBy(chunks, ({ detector }) => detector);
  const detectors = DETECTORS.filter((detector) => chunksOf[detector]);
  const peaks = mapDetectors(detectors, (detector) =>
    chunksOf[detector]!.flatMap(({ rings }) => rings.map((single): Peak => glitchLikelihoods(single, bank))),
  );
  const labelCount = applyLabels(peaks, labels);
  const byTime = mapDetectors(detectors, (name) => new Map(peaks[name]!.map((peak) => [peak.single.gps, peak])));
  const events = zeroLag.map((match): Event => {
    const own = mapDetectors(Object.keys(match.rings) as Detector[], (detector) => {
      const single = match.rings[detector]!;
      return byTime[detector]?.get(single.gps) ?? glitchLikelihoods(single, bank);
    });
    return { match, peaks: own };
  });

  const fitWithout = (fold: number) => {
    const isOther = ({ single }: Peak) => single.fold !== fold;
    const data = mapDetectors(detectors, (detector) => ({
      seconds: sum(chunksOf[detector]!.map(({ seconds, noise }) => (noise.fold === fold ? 0 : seconds))),
      peaks: peaks[detector]!.filter(isOther),
    }));
    return fit(
      bank,
      data,
      events.filter((event) => Object.values(event.peaks).every(isOther)),
    );
  };
  const fits = Array.from({ length: FOLD_COUNT }, (_, fold) => fitWithout(fold));
  return {
    folds: fits.map((own) => mapDetectors(detectors, (detector) => own[detector]!.model)),
    sensitivities: mapDetectors(detectors, (detector) =>
      bank.templates.map((_, template) =>
        medianOf(chunksOf[detector]!.map(({ noise }) => noise.sensitivities[template]!)),
      ),
    ),
    // Each peak is in all of the fits but one.
    glitches: mapDetectors(detectors, (name) =>
      Math.round(sum(fits.map((own) => own[name]!.glitches)) / (FOLD_COUNT - 1)),
    ),
    labels: labelCount,
    showers: sharedShowers(chunks),
  };
}
