import type { ByDetector } from "../../detector/network.ts";
import { withScratch } from "../../kernels/kernels.ts";
import { checkPopulation } from "../../simulation/population.ts";
import type { Conditioned } from "../conditioning.ts";
import type { Engine } from "../engine.ts";
import { isNear } from "../trigger.ts";
import { buildBank } from "./bank.ts";
import { describeBank } from "./bank-text.ts";
import { type CountedPeaks, countPeaks } from "./counted-rank.ts";
import type { NoiseState } from "./detector-peaks.ts";
import { learnRank } from "./glitch-learning.ts";
import { type ChunkPeaks, describeLearnedRank } from "./learned-rank.ts";
import type { TemplateMatch } from "./match.ts";
import { pairSlice } from "./pairing.ts";
import { PairingBlock, type PairingSlice } from "./pairing-block.ts";
import { rankOfRun } from "./rank.ts";
import { TEMPLATE_DEFAULTS, TEMPLATE_OPTIONS, type TemplateSettings } from "./settings.ts";
import { describeShowers } from "./showers.ts";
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
  // An analysis lists candidates down to 100 a day, and Gaussian noise passes the default only 70 times.
  analysisDefaults: { templateThreshold: 17.5 },
  options: TEMPLATE_OPTIONS,
  describe: ({ templateThreshold, bank, learnedRank }) => [
    ["Threshold of Λ", String(templateThreshold)],
    ...(bank ? [["Bank", describeBank(bank)] as [string, string]] : []),
    ...(learnedRank ? [["Rank", describeLearnedRank(learnedRank)] as [string, string]] : []),
  ],
  // Λ knows of phase, which no image shows, so the model only takes away.
  withModel: {
    rankName: "Λ + ln(score)",
    rank: (statistic, logit) => statistic + Math.min(0, logit) - Math.log1p(Math.exp(-Math.abs(logit))),
    isScoreAlone: false,
  },
  hasWindows: false,
  hasDeepBackground: true,
  addedSettings: ["bank", "learnedRank", "ringRates"],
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
    const rank = rankOfRun(settings);
    return times.map((gps) => {
      const found = triggers.find(isNear(gps));
      if (!found) return { trigger: null, loudest: null };
      const statistic = rank.of(found.match as TemplateMatch);
      return { trigger: statistic > settings.templateThreshold ? { ...found, statistic } : null, loudest: null };
    });
  },
  finish: {
    learn: ({ bank }, { peaks, zeroLag, labels }) =>
      bank!.rivals
        ? { learnedRank: learnRank(bank!, peaks as ChunkPeaks[], zeroLag as TemplateMatch[], labels) }
        : { ringRates: countPeaks(bank!.templates.length, peaks as CountedPeaks[]) },
    statistic(settings) {
      const rank = rankOfRun(settings);
      return (match) => rank.of(match as TemplateMatch);
    },
    threshold: ({ templateThreshold }) => templateThreshold,
    labelsUsed: ({ learnedRank }) => learnedRank?.labels,
    warnings: ({ learnedRank }) => learnedRank?.showers?.map(describeShowers) ?? [],
  },
  pairing: {
    block: (network) => new PairingBlock(network),
    pair: (settings, slice) => pairSlice(settings, slice as PairingSlice),
  },
  explain: (match, settings) => rankOfRun(settings).parts(match as TemplateMatch),
} satisfies Engine<TemplateSettings>;
