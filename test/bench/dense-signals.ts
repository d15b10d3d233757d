// Does the template search take many fly-bys for glitches? One comes every 16 s; see docs/templates.md.
//   npm run bench -- dense-signals [--seed 1] [--chunks 150]
import { parseArgs } from "node:util";
import { DETECTORS, mapDetectors } from "../../core/detector/network.ts";
import { spectrumOf } from "../../core/detector/noise-curve.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { CHUNK_SECONDS } from "../../core/search/chunks.ts";
import { defaultSettings } from "../../core/search/settings.ts";
import { buildBank } from "../../core/search/template/bank.ts";
import { isNear } from "../../core/search/trigger.ts";
import { highHzAt } from "../../core/signal/band.ts";
import { DEFAULT_SIMULATION } from "../../core/simulation/settings.ts";
import { Simulation } from "../../core/simulation/simulation.ts";
import { sceneOf, searchScene } from "../support/campaigns.ts";
import { learnedSettings, rankedRun } from "../support/template-run.ts";

const { values: flags } = parseArgs({
  options: { seed: { type: "string", default: "1" }, chunks: { type: "string", default: "150" } },
});
const [SPACING_SECONDS, RATE_HZ, FAR_PER_DAY, NETWORK] = [16, 2048, 0.49, "H1L1V1" as const];
const chunkCount = Number(flags.chunks);
const seconds = chunkCount * CHUNK_SECONDS;
const defaults = defaultSettings("template");
const noises = mapDetectors(DETECTORS, (detector) => spectrumOf(modelCurve("O2", detector)));
const asked = { ...defaults, slides: 250, bank: buildBank(defaults.population, noises, highHzAt(RATE_HZ)) };
const times = Array.from(
  { length: seconds / SPACING_SECONDS },
  (_, i) => DEFAULT_SIMULATION.startGps + (i + 0.5) * SPACING_SECONDS,
);

const [clean, dense] = [[], times].map((own) => {
  const events = own.map((gps) => ({ kind: "flyby" as const, gps }));
  const simulation = new Simulation({
    seed: Number(flags.seed),
    seconds,
    rateHz: RATE_HZ,
    drift: 0,
    perHour: {},
    events,
  });
  return Array.from({ length: chunkCount }, (_, index) => searchScene(sceneOf(simulation, NETWORK, index), asked));
});
const [fromClean, fromDense] = [clean!, dense!].map((chunks) => learnedSettings(asked, chunks));

function report(name: string, rank: typeof fromClean, { ranker }: ReturnType<typeof rankedRun>): void {
  const { zeroLag } = rankedRun(rank!, dense!);
  const found = zeroLag.filter((trigger) => ranker.rate(NETWORK, trigger.rank)!.perDay <= FAR_PER_DAY);
  const share = times.filter((gps) => found.some(isNear(gps))).length / times.length;
  const error = Math.sqrt((share * (1 - share)) / times.length);
  console.log(`${name}: ${(100 * share).toFixed(1)} ± ${(100 * error).toFixed(1)}% of ${times.length}`);
}

// An outside challenge takes the false-alarm rate from the same noise without the signals.
report("Its own rank, against the noise alone", fromDense, rankedRun(fromClean!, clean!));
report("The clean noise's rank, against the noise alone", fromClean, rankedRun(fromClean!, clean!));
report("Its own rank, against its own slides", fromDense, rankedRun(fromDense!, dense!));
