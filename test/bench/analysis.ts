// The calibration of an analysis's p, p_astro and limit, over simulated campaigns; see docs/result.md.
//   npm run bench -- analysis [--noise 200] [--signals 120] [--keep FOLDER] [--plots FOLDER]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Random } from "../../core/numerics/random.ts";
import { efficiency } from "../../core/statistics/efficiency.ts";
import { plotSvg } from "../../main/api/record/report/plot-figure.ts";
import { poissonCount } from "../core/analysis/campaigns.ts";
import { analyseCampaign, OneBankPool, SECONDS, volumeSet } from "./analysis/campaign.ts";
import { coveragePlot, pAstroPlot, uniformityPlot } from "./analysis/plots.ts";
import { uniformity } from "./followup-plot.ts";

const { values: flags } = parseArgs({
  options: {
    noise: { type: "string", default: "200" },
    signals: { type: "string", default: "120" },
    keep: { type: "string" },
    plots: { type: "string" },
  },
});
/** The most fly-bys above SNR 4 that a campaign expects. About a quarter of them can be heard. */
const MOST_SIGNALS = 12;
const UNIFORM_UP_TO = 0.7;

/** With --keep, a second start goes on where the first one stopped. */
async function kept<T>(name: string, make: () => Promise<T>): Promise<T> {
  if (!flags.keep) return make();
  const path = join(flags.keep, `${name}.json`);
  mkdirSync(flags.keep, { recursive: true });
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(await make()));
  return JSON.parse(readFileSync(path, "utf8"));
}

const pool = new OneBankPool(1);
const measuring = await kept("measuring", () => volumeSet(1, 600, pool));
// The campaigns' fly-bys come from a set of their own.
const sources = await kept("sources", () => volumeSet(2, 600, pool));
const volumeTime = sources.reduce((sum, { weight }) => sum + weight, 0);

const noise = [];
for (let i = 0; i < Number(flags.noise); i++)
  noise.push(await kept(`noise-${i}`, () => analyseCampaign(1000 + i, [], measuring, pool)));

const signals = [];
for (let i = 0; i < Number(flags.signals); i++) {
  const random = new Random("campaign", i);
  // Rates from the prior, 1/√rate: only then is a posterior calibrated.
  const mean = MOST_SIGNALS * random.uniform() ** 2;
  const drawn = Array.from({ length: poissonCount(random, mean) }, () => {
    let left = random.uniform(0, volumeTime);
    for (const { weight, injection } of sources) {
      left -= weight;
      if (left <= 0) return injection;
    }
    return sources.at(-1)!.injection;
  });
  const result = await kept(`signals-${i}`, () => analyseCampaign(5000 + i, [...new Set(drawn)], measuring, pool));
  signals.push({ ...result, rate: mean / volumeTime });
}
await pool.close();

const ps = noise.map(({ pValue }) => pValue);
// A campaign with no trigger has p = 1, so p can be uniform only as far as the triggers go.
const below = ps.filter((p) => p <= UNIFORM_UP_TO).map((p) => p / UNIFORM_UP_TO);
console.log(`${ps.length} campaigns of ${SECONDS} s of noise.`);
console.log(`  Kolmogorov–Smirnov p = ${uniformity(below).toFixed(2)}, of those up to ${UNIFORM_UP_TO}`);
for (const level of [0.003, 0.01, 0.05, 0.2, 0.5, UNIFORM_UP_TO])
  console.log(`  p ≤ ${level}: ${ps.filter((p) => p <= level).length}, of ${level * ps.length} expected`);

const events = signals.flatMap((campaign) => campaign.events).filter(({ kind }) => kind !== "merger");
const EDGES = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1];
const bins = EDGES.slice(1).map((high, i) => {
  const own = events.filter(({ pAstro }) => pAstro > EDGES[i]! && pAstro <= high);
  const said = own.reduce((sum, { pAstro }) => sum + pAstro, 0);
  const real = efficiency(own.filter(({ isSignal }) => isSignal).length, own.length);
  console.log(
    `  p_astro ${EDGES[i]} to ${high}: ${own.length} events, ${said.toFixed(1)} fly-bys said, ${real.found} real`,
  );
  return { x: said / own.length, y: real.share!, low: real.low, high: real.high };
});
const held = signals.filter(({ limit, rate }) => limit >= rate).length;
console.log(`The limit holds the true rate in ${held} of ${signals.length} campaigns with fly-bys.`);

if (flags.plots) {
  const size = { width: 400, height: 340 };
  writeFileSync(join(flags.plots, "result-p.svg"), plotSvg(uniformityPlot(ps, "The analysis's p"), size));
  writeFileSync(join(flags.plots, "result-p-astro.svg"), plotSvg(pAstroPlot(bins), size));
  writeFileSync(join(flags.plots, "result-limit.svg"), plotSvg(coveragePlot(signals), size));
}
