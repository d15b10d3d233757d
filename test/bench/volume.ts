// The volume in which the paper's population, without spins, passes a network SNR of 7 in H1 and L1 at O3's level:
// by plain draws for each model, and by sets drawn by reach, whose stated error is set against their scatter.
// Usage: npm run script -- test/bench/volume.ts [PLAIN_DRAWS] [SEEDS]
import { Random } from "../../core/numerics/random.ts";
import { drawInjection } from "../../core/simulation/injection.ts";
import { drawPlace, drawSource, EOB_VOLUME_POPULATION as population } from "../../core/simulation/population.ts";
import { volumeTime } from "../../core/simulation/volume-time.ts";
import { modelCurves } from "../support/noise-curves.ts";
import { volumeAboveSnr } from "../support/plain-volume.ts";

const [plainDraws = 10_000, seeds = 20] = process.argv.slice(2).map(Number);
const [SNR, GPS, INJECTIONS] = [7, 1_240_000_000, 1000];
const { H1, L1 } = modelCurves("O3");
const noises = { H1, L1 };

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values: number[], centre = mean(values)) =>
  Math.sqrt((mean(values.map((value) => (value - centre) ** 2)) * values.length) / (values.length - 1));
const gpc3 = (mpc3: number[]) =>
  `${(mean(mpc3) / 1e9).toExponential(2)} Gpc³ ± ${((100 * deviation(mpc3)) / Math.sqrt(mpc3.length) / mean(mpc3)).toFixed(1)}%`;

const random = new Random("plain");
const plain = Array.from({ length: plainDraws }, () => {
  const [source, place] = [drawSource(random, population), drawPlace(random, "isotropic", GPS)];
  return {
    pn: volumeAboveSnr({ ...source, waveform: "pn" }, place, noises, SNR),
    eob: volumeAboveSnr(source, place, noises, SNR),
  };
});
if (plainDraws > 0) {
  console.log(`${plainDraws} plain draws`);
  console.log(`  1.5PN, flat space: ${gpc3(plain.flatMap(({ pn }) => pn?.mpc3 ?? []))}`);
  console.log(`  EOB, flat space: ${gpc3(plain.flatMap(({ eob }) => eob?.flatMpc3 ?? []))}`);
  console.log(`  EOB, with redshift: ${gpc3(plain.flatMap(({ eob }) => eob?.mpc3 ?? []))}`);
}

const sets = Array.from({ length: seeds }, (_, seed) =>
  Array.from({ length: INJECTIONS }, (_, i) => {
    const own = new Random("by reach", seed, i);
    return { injection: drawInjection(own, population, GPS, noises), noise: own.normal() };
  }),
);
for (const [threshold, scatter] of seeds > 1
  ? ([
      [SNR, 0],
      [SNR, 1],
      [9, 1],
    ] as const)
  : []) {
  const volumes = sets.map((injections) =>
    volumeTime({
      population,
      injections,
      liveSeconds: 1,
      isFound: (one) => one.injection.networkSnr + scatter * one.noise > threshold,
    }),
  );
  const mpc3 = volumes.map((volume) => volume.mpc3);
  const stated = Math.sqrt(mean(volumes.map(({ errorMpc3 }) => errorMpc3 ** 2)));
  console.log(
    `${seeds} sets of ${INJECTIONS} by reach, found above SNR ${threshold}${scatter ? " with unit noise" : ""}: ${gpc3(mpc3)}; ` +
      `stated error ${((100 * stated) / mean(mpc3)).toFixed(1)}%, scatter ${((100 * deviation(mpc3)) / mean(mpc3)).toFixed(1)}%`,
  );
}
