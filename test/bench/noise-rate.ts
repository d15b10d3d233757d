// How often simulated Gaussian O2 noise triggers, from time slides. Usage: npm run bench -- noise-rate [CHUNKS]
import { DETECTORS, mapDetectors } from "../../core/detector/network.ts";
import { withScratch } from "../../core/kernels/kernels.ts";
import { CHUNK_SECONDS, planChunks } from "../../core/search/chunks.ts";
import { CorrelationScan } from "../../core/search/correlation/scan.ts";
import { conditionChunk } from "../../core/search/search-chunk.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import { slideShifts } from "../../core/search/slides.ts";
import { GaussianNoise } from "../../core/simulation/gaussian-noise.ts";
import { DAY_SECONDS } from "../../core/statistics/false-alarm-rate.ts";
import { modelCurves, publishedCurves } from "../support/noise-curves.ts";

const chunks = Number(process.argv[2] ?? 150);
const RATE_HZ = 2048;
const SLIDES = { H1L1V1: 100, H1L1: 10 };

/** Slides share their detectors' fluctuations, so the error is taken from the scatter between chunks. */
function meanAndError(values: number[]): string {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return `${mean.toFixed(0)} ± ${Math.sqrt(variance / values.length).toFixed(0)}`;
}

for (const [name, curves] of Object.entries({ published: publishedCurves("O2"), "built-in": modelCurves("O2") })) {
  const noises = mapDetectors(DETECTORS, (detector) => new GaussianNoise(name, detector, curves[detector]!, RATE_HZ));
  const perDay = { H1L1V1: [] as number[], H1L1: [] as number[] };
  for (let i = 0; i < chunks; i++) {
    const startGps = 1_187_000_000 + i * CHUNK_SECONDS;
    const span = { startGps, endGps: startGps + CHUNK_SECONDS };
    const chunk = planChunks({ ...span, network: "H1L1V1" }, span)[0]!;
    const strains = mapDetectors(DETECTORS, (detector) => ({
      startGps,
      rateHz: RATE_HZ,
      samples: noises[detector]!.strain(startGps, CHUNK_SECONDS),
    }));
    withScratch(() => {
      const conditioned = conditionChunk(chunk, strains);
      for (const network of ["H1L1V1", "H1L1"] as const) {
        const scan = new CorrelationScan({ ...chunk, network }, conditioned, DEFAULT_SETTINGS);
        const slides = scan.slides(slideShifts(chunk.windows.count, network.length / 2, SLIDES[network]));
        const seconds = slides.reduce((sum, slide) => sum + slide.liveSeconds, 0);
        perDay[network].push((slides.flatMap((slide) => slide.triggers).length * DAY_SECONDS) / seconds);
      }
    });
  }
  for (const [network, rates] of Object.entries(perDay))
    console.log(`${name} O2 curves, ${network}: ${meanAndError(rates)} triggers a day`);
}
