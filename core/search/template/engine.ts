import type { ByDetector } from "../../detector/network.ts";
import { withScratch } from "../../kernels/kernels.ts";
import { checkPopulation } from "../../simulation/population.ts";
import type { Conditioned } from "../conditioning.ts";
import type { Engine } from "../engine.ts";
import { isNear } from "../trigger.ts";
import { buildBank } from "./bank.ts";
import { describeBank } from "./bank-text.ts";
import type { NoiseState } from "./detector-peaks.ts";
import { type ChunkPeaks, countPeaks } from "./glitch-rates.ts";
import { type TemplateMatch, templateStatistic } from "./rank.ts";
import { TEMPLATE_DEFAULTS, TEMPLATE_OPTIONS, type TemplateSettings } from "./settings.ts";
import { TemplateScan } from "./template-scan.ts";

/** One clean chunk serves many passes of injections. */
const noiseStates = new WeakMap<ByDetector<Conditioned>, ByDetector<NoiseState>>();

/** A matched filter with a small bank, ranked by the odds of one fly-by against noise or glitches. */
export const templateEngine = {
  name: "template" as const,
  title: "Template",
  statisticName: "Λ",
  trialWeight: 0.9,
  defaults: TEMPLATE_DEFAULTS,
  options: TEMPLATE_OPTIONS,
  describe: ({ templateThreshold, bank }) => [
    ["Threshold of Λ", String(templateThreshold)],
    ...(bank ? [["Bank", describeBank(bank)] as [string, string]] : []),
  ],
  // Λ knows of phase, which no image shows, so the model only takes away.
  withModel: {
    rankName: "Λ + ln(score)",
    rank: (statistic, logit) => statistic + Math.min(0, logit) - Math.log1p(Math.exp(-Math.abs(logit))),
    isScoreAlone: false,
  },
  hasWindows: false,
  hasDeepBackground: true,
  addedSettings: ["bank", "ringRates"],
  prepare({ population }, noises, highHz) {
    checkPopulation(population);
    return { bank: buildBank(population, noises, highHz) };
  },
  scan: (chunk, conditioned, settings, vetoes) => new TemplateScan(chunk, conditioned, settings, { vetoes }),
  recover({ chunk, conditioned, clean }, settings, shift, times) {
    if (!noiseStates.has(clean))
      noiseStates.set(
        clean,
        withScratch(() => new TemplateScan(chunk, clean, settings).noiseStates()),
      );
    const scan = new TemplateScan(chunk, conditioned, settings, { clean: noiseStates.get(clean) });
    const { triggers } = scan.slides([shift])[0]!;
    return times.map((gps) => {
      const found = triggers.find(isNear(gps));
      if (!found) return { trigger: null, loudest: null };
      const { ringRates, templateThreshold } = settings;
      const statistic = ringRates ? templateStatistic(found.match as TemplateMatch, ringRates) : found.statistic;
      return { trigger: statistic > templateThreshold ? { ...found, statistic } : null, loudest: null };
    });
  },
  finish({ bank, templateThreshold }, peaks) {
    const rates = countPeaks(bank!.templates.length, peaks as ChunkPeaks);
    return {
      learned: { ringRates: rates },
      statisticOf: (match) => templateStatistic(match as TemplateMatch, rates),
      threshold: templateThreshold,
    };
  },
} satisfies Engine<TemplateSettings>;
