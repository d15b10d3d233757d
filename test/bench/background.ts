// Is the template search's p uniform in noise, and do its two backgrounds agree? See docs/background.md.
//   npm run bench -- background [--seed 1] [--chunks 40] [--plots FOLDER]
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Network } from "../../core/detector/network.ts";
import { backgroundNotes } from "../../core/ranking/background-notes.ts";
import { CHUNK_SECONDS } from "../../core/search/chunks.ts";
import { describeShowers } from "../../core/search/template/showers.ts";
import type { SimulationSettings } from "../../core/simulation/settings.ts";
import { sigmaOf } from "../../core/statistics/normal.ts";
import { plotSvg } from "../../main/api/record/report/plot-figure.ts";
import { campaignsOf, holdScene, type Scene, sceneOf, searchScene } from "../support/campaigns.ts";
import { FIRST_GPS, GLITCHES_PER_HOUR, settingsForDays, simulatedDays } from "../support/simulated-days.ts";
import { deepBackgroundOf, learnedSettings, rankedRun } from "../support/template-run.ts";
import { uniformityPlot } from "./analysis/plots.ts";

const { values: flags } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    chunks: { type: "string", default: "40" },
    plots: { type: "string" },
  },
});
const [seed, chunkCount] = [Number(flags.seed), Number(flags.chunks)];
const asked = { ...settingsForDays(), templateThreshold: 17 };
/** Of the second detector within its chunk, for each shift by whole chunks. */
const TURNS = 100;
const LEVELS = [0.001, 0.003, 0.01, 0.1, 0.5];

function scenesOf(network: Network, noise: Partial<SimulationSettings>): Scene[] {
  const simulation = simulatedDays({ seed, detectors: ["H1", "L1", "V1"], ...noise });
  return Array.from({ length: chunkCount }, (_, index) => sceneOf(simulation, network, index));
}

function searchAll(scenes: Scene[]) {
  const chunks = scenes.map((scene) => searchScene(scene, asked));
  const settings = learnedSettings(asked, chunks);
  return { settings, ...rankedRun(settings, chunks, deepBackgroundOf(settings, chunks)) };
}

const CASES: [string, Network, Partial<SimulationSettings>][] = [
  ["gaussian", "H1L1", {}],
  ["glitches", "H1L1", { perHour: GLITCHES_PER_HOUR }],
  ["drift", "H1L1", { drift: 0.2 }],
  ["all", "H1L1V1", { perHour: GLITCHES_PER_HOUR, drift: 0.2 }],
];
console.log(`| Noise | Network | Campaigns | p at most ${LEVELS.join(" | ")} | Slides over deep | Verdict |`);
for (const [name, network, noise] of CASES) {
  const scenes = scenesOf(network, noise);
  const { settings, ranker, statisticOf } = searchAll(scenes);
  const held = scenes.map((scene) => holdScene(scene, settings));
  const ps = campaignsOf(network, held, settings, TURNS).map((matches) =>
    matches.length > 0 ? ranker.rate(network, Math.max(...matches.map(statisticOf)))!.pValue : 1,
  );
  const { verdict, points } = ranker.agreement(network)!;
  const ratios = points
    .filter(({ inSlides }) => inSlides === 32 || inSlides === 256)
    .map(({ inSlides, expected, error }) => `${(inSlides / expected).toFixed(2)} ± ${(error / expected).toFixed(2)}`);
  const counts = LEVELS.map((level) => ps.filter((p) => p <= level).length);
  console.log(`| ${[name, network, ps.length, ...counts, ratios.join("; "), verdict].join(" | ")} |`);
  if (flags.plots && name === "glitches")
    writeFileSync(
      join(flags.plots, "background-p.svg"),
      plotSvg(uniformityPlot(ps, "The loudest event's p"), { width: 480, height: 380 }),
    );
}

// Both detectors glitch in the first two chunks only, and two of their glitches coincide.
for (const perHour of [600, 200, 60]) {
  const events = (["H1", "L1"] as const).map((detector) => {
    return { kind: "blip" as const, gps: FIRST_GPS + CHUNK_SECONDS / 2, snr: 12, detector };
  });
  const stormy = simulatedDays({ seed, perHour: { blip: perHour }, events });
  const scenes = scenesOf("H1L1", {}).map((scene, index) => (index < 2 ? sceneOf(stormy, "H1L1", index) : scene));
  const { ranker, zeroLag, settings } = searchAll(scenes);
  const notes = backgroundNotes(ranker, { engine: "template", isFinished: true, isSetAside: false });
  const sigma = sigmaOf(ranker.rate("H1L1", zeroLag[0]!.rank)!.pValue);
  console.log(
    `${perHour} blips an hour in both: the loudest has ${sigma.toFixed(1)}σ.`,
    ...notes.map(({ text }) => text),
    ...settings.learnedRank!.showers!.map(describeShowers),
  );
}
