// Searches days of simulated noise: as run 1 Gaussian, with one fly-by of SNR 15, and as run 2 with glitches and many
// fly-bys. It says what they reach and what the deep background cost; see docs/background.md. It resumes if stopped.
//   npm run bench -- background-days --workspace FILE [--days N] [--seed N]
import { parseArgs } from "node:util";
import { Random } from "../../core/numerics/random.ts";
import { CHUNK_SECONDS } from "../../core/search/chunks.ts";
import { type ChunkSearch, searchChunk } from "../../core/search/search-chunk.ts";
import { isNear } from "../../core/search/trigger.ts";
import { windowsToSeconds } from "../../core/signal/grid.ts";
import { DAY_SECONDS } from "../../core/statistics/false-alarm-rate.ts";
import { sigmaOf } from "../../core/statistics/normal.ts";
import { widen } from "../../core/time/segments.ts";
import { rankedTriggers, rankingOf } from "../../main/api/runs/ranking.ts";
import { Pool } from "../../main/jobs/pool/pool.ts";
import { endRun } from "../../main/jobs/search/end-run.ts";
import { addChunkSearch } from "../../main/store/chunks.ts";
import { advanceRun, claimRun, createRun, findRun } from "../../main/store/runs.ts";
import { inTransaction, openWorkspace } from "../../main/store/workspace.ts";
import { sceneOf } from "../support/campaigns.ts";
import { FIRST_GPS, GLITCHES_PER_HOUR, settingsForDays, simulatedDays } from "../support/simulated-days.ts";
import { printReach, SNR_EDGES } from "./background/reach.ts";

const { values: flags } = parseArgs({
  options: {
    workspace: { type: "string" },
    days: { type: "string", default: "6" },
    seed: { type: "string", default: "1" },
  },
});
if (!flags.workspace) throw new RangeError("Give --workspace a file to keep the runs in.");
const MANY_FLYBYS = 300;
const db = openWorkspace(flags.workspace);
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

const chunkSeconds = windowsToSeconds(sceneOf(simulatedDays({}), "H1L1", 0).chunk.windows.count);
const totalChunks = Math.ceil((Number(flags.days) * DAY_SECONDS) / chunkSeconds);
const flybyGps = FIRST_GPS + (Math.floor(totalChunks / 2) + 0.5) * CHUNK_SECONDS;
const random = new Random("fly-bys", flags.seed);
const many = Array.from({ length: MANY_FLYBYS }, (_, i) => ({
  kind: "flyby" as const,
  gps: FIRST_GPS + (Math.floor((i * totalChunks) / MANY_FLYBYS) + 0.5) * CHUNK_SECONDS,
  snr: random.logUniform(SNR_EDGES[0]!, SNR_EDGES.at(-1)!),
}));
const simulations = [
  simulatedDays({ seed: Number(flags.seed), events: [{ kind: "flyby", gps: flybyGps, snr: 15 }] }),
  simulatedDays({ seed: Number(flags.seed), perHour: GLITCHES_PER_HOUR, events: many }),
];
const [flyby] = simulations[0]!.truth(widen({ startGps: flybyGps, endGps: flybyGps }, 1));
console.log(`The fly-by's SNRs: ${JSON.stringify(flyby!.snrs)}`);

const settings = findRun(db, 1)?.settings ?? settingsForDays();
const runIds = simulations.map(({ id: simulation }, index) => {
  const span = { startGps: FIRST_GPS, endGps: FIRST_GPS + totalChunks * CHUNK_SECONDS };
  const run = { ...span, inputKey: simulation, simulation, settings, totalChunks, problems: [], notes: [] };
  const id = findRun(db, index + 1)?.id ?? createRun(db, { ...run, modelId: null, isBlind: false }, [], []);
  claimRun(db, id);
  return id;
});

let [searching, searched] = [0, 0];
for (let chunkIndex = findRun(db, 1)!.doneChunks; chunkIndex < totalChunks; chunkIndex++) {
  const searches: ChunkSearch[] = [];
  for (const simulation of simulations) {
    const startGps = FIRST_GPS + chunkIndex * CHUNK_SECONDS;
    const isPlain = (own: typeof simulation) =>
      own.truth(widen({ startGps, endGps: startGps + CHUNK_SECONDS }, 5)).length === 0;
    // A chunk without an event is the same in both.
    if (searches[0] && simulations.every(isPlain)) searches.push(searches[0]);
    else {
      const { chunk, strains } = sceneOf(simulation, "H1L1", chunkIndex);
      const before = cpuSeconds();
      searches.push(searchChunk(chunk, strains, settings) as ChunkSearch);
      searching += cpuSeconds() - before;
      searched++;
    }
  }
  inTransaction(db, () =>
    runIds.forEach((runId, index) => {
      advanceRun(db, runId, chunkIndex, 0);
      addChunkSearch(db, { runId, chunkIndex, modelId: null }, searches[index]!, () => []);
    }),
  );
  if (chunkIndex % 500 === 0) console.error(`${chunkIndex} of ${totalChunks} chunks`);
}
if (searched > 0) console.log(`Searching a run: ${((totalChunks * searching) / searched).toFixed(0)} CPU s.`);
console.log(`Peak memory so far: ${Math.round(process.resourceUsage().maxRSS / 1000)} MB.`);

for (const runId of runIds) {
  const before = cpuSeconds();
  if (findRun(db, runId)!.status !== "finished")
    await endRun(db, runId, new Pool(1), { signal: new AbortController().signal, report() {} });
  const seconds = cpuSeconds() - before;
  const { verdict } = rankingOf(db, findRun(db, runId)!).ranker.agreement("H1L1")!;
  console.log(`Run ${runId}: learning and pairing ${seconds.toFixed(0)} CPU s; the two backgrounds: ${verdict}.`);
}
const [gaussian, glitchy] = runIds.map((id) => findRun(db, id)!);
const found = rankedTriggers(db, gaussian!).find(isNear(flybyGps));
console.log(`Run 1's fly-by has Λ = ${found?.rank.toFixed(1)}, ${found && sigmaOf(found.pValue!).toFixed(2)}σ.`);
printReach(
  many.map(
    ({ gps }) =>
      simulations[1]!.truth(widen({ startGps: gps, endGps: gps }, 0.01)).find(({ kind }) => kind === "flyby")!,
  ),
  rankedTriggers(db, glitchy!),
  rankingOf(db, glitchy!).networks.get("H1L1")!,
);
const bytes = db
  .prepare("SELECT SUM(pgsize) FROM dbstat WHERE name GLOB 'kept_series*' OR name = 'deep_backgrounds'")
  .pluck()
  .get() as number;
console.log(`Stored for it: ${(bytes / 1e6 / runIds.length / Number(flags.days)).toFixed(0)} MB a day.`);
console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1000)} MB.`);
db.close();
