import { formatNumber } from "../../format.ts";
import { windowGps } from "../../signal/grid.ts";
import { windowsAbout } from "../chunks.ts";
import { cluster } from "../clustering.ts";
import type { Engine } from "../engine.ts";
import { isNear, type Recovery } from "../trigger.ts";
import { CorrelationScan } from "./scan.ts";
import { CORRELATION_DEFAULTS, CORRELATION_OPTIONS, type CorrelationSettings } from "./settings.ts";

function recoverAt(scan: CorrelationScan, shift: number, gps: number): Recovery {
  const windows = scan.windows(windowsAbout(gps), shift);
  const found = cluster(
    windows.filter((result) => scan.triggers(result)).map((result) => ({ ...result, gps: scan.triggerGps(result) })),
  ).find(isNear(gps));
  const holding = windows.filter(({ window }) => windowGps(window) <= gps && gps < windowGps(window + 2));
  const loudest = holding.reduce((best, result) => (result.statistic > best.statistic ? result : best));
  return { trigger: found ? scan.withImage(found) : null, loudest };
}

/** The paper's search: Pearson's r between the detectors' energy images. */
export const correlationEngine = {
  name: "correlation" as const,
  title: "Correlation",
  statisticName: "D",
  trialWeight: 0.1,
  defaults: CORRELATION_DEFAULTS,
  options: CORRELATION_OPTIONS,
  describe: ({ threshold, pairThreshold, h1Weight }) => [
    ["Threshold of D", `${threshold} for three detectors, ${pairThreshold} for two`],
    ["Weight of H1 in D", formatNumber(h1Weight, 4)],
  ],
  withModel: { rankName: "Classifier's logit", rank: (_statistic, logit) => logit, isScoreAlone: true },
  hasWindows: true,
  hasDeepBackground: false,
  scan: (chunk, conditioned, settings, vetoes) => new CorrelationScan(chunk, conditioned, settings, vetoes),
  recover({ chunk, conditioned }, settings, shift, times) {
    const scan = new CorrelationScan(chunk, conditioned, settings);
    return times.map((gps) => recoverAt(scan, shift, gps));
  },
} satisfies Engine<CorrelationSettings>;
