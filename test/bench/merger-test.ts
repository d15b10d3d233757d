// Measures the merger test on strain whose mergers are known: those that trigger, and fly-bys added between them.
// FOLDER holds the strain and a truth.json of {kind, gps}; RUN.json is what `flyby search FOLDER --json` printed.
// Usage: npm run -s script -- test/bench/merger-test.ts FOLDER RUN.json [FLY-BYS OF EACH KIND]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type ByDetector, mapDetectors, networkOf } from "../../core/detector/network.ts";
import { LN_ODDS } from "../../core/inference/kind.ts";
import { type MergerTest, testMerger } from "../../core/inference/merger-test.ts";
import { quantile } from "../../core/inference/weights.ts";
import { withScratch } from "../../core/kernels/kernels.ts";
import { Random } from "../../core/numerics/random.ts";
import { conditionChunk, evidenceAt, type TriggerEvidence } from "../../core/search/search-chunk.ts";
import { windowsWithin } from "../../core/signal/grid.ts";
import type { Strain } from "../../core/signal/strain.ts";
import { addInjection, atDistance, drawInjection } from "../../core/simulation/injection.ts";
import {
  PAPER_POPULATION,
  type Population,
  VOLUME_POPULATION,
  withWaveform,
} from "../../core/simulation/population.ts";
import { detectorsIn } from "../../core/waveform/snr.ts";
import { readStrain } from "../../main/formats/read-strain.ts";
import { describeFiles } from "../../main/formats/strain-files.ts";

const [folder = "", runPath = "", count = "200"] = process.argv.slice(2);
const { files } = await describeFiles([folder]);
const truth: { kind: string; gps: number }[] = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
const { triggers }: { triggers: { gps: number }[] } = JSON.parse(readFileSync(runPath, "utf8"));
const detectors = detectorsIn(Object.fromEntries(files.map(({ detector }) => [detector, true])));
const CHUNK_SECONDS = 96;

async function chunkAbout(gps: number) {
  const file = files.find(({ startGps, endGps }) => startGps <= gps && gps < endGps)!;
  const startGps = Math.min(file.endGps - CHUNK_SECONDS, Math.max(file.startGps, Math.round(gps - CHUNK_SECONDS / 2)));
  const data = { startGps, endGps: startGps + CHUNK_SECONDS };
  const strains: ByDetector<Strain> = {};
  for (const detector of detectors) {
    strains[detector] = (
      await readStrain(
        files.filter((one) => one.detector === detector),
        data,
      )
    ).strain;
  }
  return { chunk: { network: networkOf(detectors)!, data, windows: windowsWithin(data) }, strains };
}

type Outcome = MergerTest & { cpuMs: number };

function timedTest(evidence: TriggerEvidence, gps: number): Outcome {
  const before = process.cpuUsage();
  const result = testMerger(evidence, gps)!;
  const { user, system } = process.cpuUsage(before);
  return { ...result, cpuMs: (user + system) / 1e3 };
}

function report(name: string, outcomes: Outcome[]): void {
  const share = (holds: (outcome: Outcome) => boolean) => {
    const p = outcomes.filter(holds).length / outcomes.length;
    return `${outcomes.filter(holds).length} (${(100 * p).toFixed(1)} ± ${(100 * Math.sqrt((p * (1 - p)) / outcomes.length)).toFixed(1)}%)`;
  };
  console.log(`${name}: ${outcomes.length}`);
  console.log(`  called mergers: ${share(({ lnBayesMerger }) => lnBayesMerger < -LN_ODDS.merger)}`);
  console.log(`  glitches favoured: ${share(({ lnBayesGlitch }) => lnBayesGlitch < -LN_ODDS.glitch)}`);
  for (const field of ["lnBayesMerger", "lnBayesGlitch", "flyBySnr", "mergerSnr", "cpuMs"] as const) {
    const sorted = Float64Array.from(outcomes, (outcome) => outcome[field]).sort();
    console.log(
      `  ${field} (5, 50, 95%): ${[0.05, 0.5, 0.95].map((at) => quantile(sorted, at).toFixed(1)).join(", ")}`,
    );
  }
}

const mergers = truth.filter(({ kind }) => kind === "merger");
const triggered: Outcome[] = [];
for (const merger of mergers) {
  const trigger = triggers.find(({ gps }) => Math.abs(gps - merger.gps) < 0.2);
  if (!trigger) continue;
  const { chunk, strains } = await chunkAbout(trigger.gps);
  triggered.push(
    timedTest(
      withScratch(() => evidenceAt(conditionChunk(chunk, strains), [trigger])[0]!),
      trigger.gps,
    ),
  );
}
report(`Of ${mergers.length} mergers, those that trigger`, triggered);

let nextGps = Math.min(...files.map(({ startGps }) => startGps)) + CHUNK_SECONDS / 2;

/** Of network SNR between `low` and `high`, as sources that fill space are. */
async function flyBys(name: string, population: Population, [low, high]: [number, number], wanted: number) {
  const random = new Random(folder, name);
  const outcomes: Outcome[] = [];
  for (; outcomes.length < wanted; nextGps += CHUNK_SECONDS) {
    const { chunk, strains } = await chunkAbout(nextGps);
    const moments = Array.from({ length: 22 }, (_, i) => ({
      gps: chunk.data.startGps + 5.5 + 4 * i + random.uniform(),
    }))
      .filter(({ gps }) => mergers.every((merger) => Math.abs(merger.gps - gps) > 3))
      .slice(0, wanted - outcomes.length);
    const evidence = withScratch(() => {
      const clean = conditionChunk(chunk, strains);
      const noises = mapDetectors(detectors, (detector) => clean[detector]!.noise);
      for (const { gps } of moments) {
        const drawn = drawInjection(random, population, gps, noises);
        const snr = random.uniform(high ** -3, low ** -3) ** (-1 / 3);
        const injection = atDistance(drawn, (drawn.source.distanceMpc * drawn.networkSnr) / snr);
        for (const detector of detectors)
          addInjection(strains[detector]!.samples, strains[detector]!, injection, detector);
      }
      return evidenceAt(conditionChunk(chunk, strains, clean), moments);
    });
    outcomes.push(...moments.map(({ gps }, i) => timedTest(evidence[i]!, gps)));
  }
  report(`${name}, SNR ${low} to ${high}`, outcomes);
}

await flyBys("The paper's fly-bys, 1.5PN", PAPER_POPULATION, [9, 16], Number(count));
await flyBys("A volume set, EOB", withWaveform(VOLUME_POPULATION, "eob"), [9, 16], Number(count));
await flyBys("A quiet volume set, EOB", withWaveform(VOLUME_POPULATION, "eob"), [6, 9], Number(count) / 2);
await flyBys("A loud volume set, EOB", withWaveform(VOLUME_POPULATION, "eob"), [20, 100], Number(count) / 2);
