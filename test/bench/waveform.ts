// CPU time of waveforms, injections and simulated noise. Usage: npm run script -- test/bench/waveform.ts [INJECTIONS]
import { DETECTORS } from "../../core/detector/network.ts";
import { Random } from "../../core/numerics/random.ts";
import { GaussianNoise } from "../../core/simulation/gaussian-noise.ts";
import { addInjection, drawInjection } from "../../core/simulation/injection.ts";
import { EOB_VOLUME_POPULATION, PAPER_POPULATION } from "../../core/simulation/population.ts";
import { efficiencyBySnr } from "../../core/statistics/efficiency.ts";
import { samplePolarisations } from "../../core/waveform/model.ts";
import { WAVEFORM_MODELS } from "../../core/waveform/models.ts";
import { polarisations } from "../../core/waveform/pn/waveform.ts";
import { PAPER_EXAMPLE, PAPER_EXAMPLE_PLACE } from "../../core/waveform/source.ts";
import { modelCurves } from "../support/noise-curves.ts";

const count = Number(process.argv[2] ?? 200);
const { gps } = PAPER_EXAMPLE_PLACE;
const noises = modelCurves("O2");

function time<T>(what: string, repeats: number, work: (i: number) => T): T[] {
  const before = process.cpuUsage();
  const results = Array.from({ length: repeats }, (_, i) => work(i));
  const { user, system } = process.cpuUsage(before);
  console.log(`${what}: ${((user + system) / 1000 / repeats).toFixed(2)} ms of CPU`);
  return results;
}

time("4 s of h+ and h× at 4096 Hz, by 1.5PN", 200, () => polarisations(PAPER_EXAMPLE, -2, 4096, 16384).plus[0]);
const spinless = { ...PAPER_EXAMPLE, chi1: 0, chi2: 0 };
time(
  "The same by EOB",
  200,
  () => samplePolarisations((...span) => WAVEFORM_MODELS.eob.solve(spinless, ...span), -2, 4096, 16384).plus[0],
);
const random = new Random(1);
const drawn = time("An injection of the paper's", count, () => drawInjection(random, PAPER_POPULATION, gps, noises));
time("An EOB injection uniform in volume", 100, () => drawInjection(random, EOB_VOLUME_POPULATION, gps, noises));
const samples = new Float64Array(8 * 4096);
time("Its strain in three detectors at 4096 Hz", Math.min(count, 100), (i) => {
  for (const detector of DETECTORS) addInjection(samples, { startGps: gps - 4, rateHz: 4096 }, drawn[i]!, detector);
});
const noise = new GaussianNoise(1, "L1", noises.L1!, 4096);
time("96 s of noise at 4096 Hz", 10, (i) => noise.strain(gps + 96 * i, 96)[0]);
const bins = efficiencyBySnr(drawn.map(({ networkSnr }) => ({ networkSnr, isFound: true })));
console.log(`Injections by SNR: ${bins.map((bin) => `${bin.from}–${bin.to}: ${bin.count}`).join(", ")}`);
