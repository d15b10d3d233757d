import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import h5wasm, { type Dataset } from "h5wasm/node";
import { expect, it } from "vitest";
import { PAPER_POPULATION, withWaveform } from "../../../core/simulation/population.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { writeGwoscHdf5 } from "../../../main/formats/gwosc-hdf5-writer.ts";
import { readTruthFile } from "../../../main/formats/truth-file.ts";
import { simulate } from "../../../main/jobs/simulation/simulate.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();
const startGps = 1_187_000_000;
const small = {
  startGps,
  seconds: 40,
  rateHz: 1024,
  perHour: {},
  events: [{ kind: "flyby" as const, gps: startGps + 32, snr: 15 }],
};

function read(path: string, dataset: string) {
  const file = new h5wasm.File(path, "r");
  const found = { values: (file.get(dataset) as Dataset).value, simulation: file.attrs.flybySimulation?.value };
  file.close();
  return found;
}

it("writes the simulation's strain, marked as simulated, and its truth", async () => {
  const folder = join(scratch(), "é $(new) folder");
  const shares: number[] = [];
  const truth = await simulate(folder, small, { onProgress: (share) => shares.push(share) });
  expect(readdirSync(folder).sort()).toEqual([...truth.files, "truth.csv", "truth.json"]);
  const { values, simulation } = read(join(folder, "L-L1_SIMULATED_1KHZ-1187000000-40.hdf5"), "strain/Strain");
  const again = new Simulation(JSON.parse(readFileSync(join(folder, "truth.json"), "utf8")).settings);
  expect(simulation).toBe(again.id);
  expect(
    again.strain("L1", startGps, 40).every((value, i) => Math.abs(value - (values as Float64Array)[i]!) < 1e-27),
  ).toBe(true);
  expect(readFileSync(join(folder, "truth.csv"), "utf8")).toMatch(
    /\nflyby,1187000032.0000,[^,]+,H1L1V1,15.00,[^\n]+\n$/,
  );
  expect(shares.at(-1)).toBe(1);
});

const long = { ...small, seconds: 700, perHour: { blip: 100 }, population: withWaveform(PAPER_POPULATION, "eob") };

it("writes the same samples and truth on one thread and on two, and names the fly-bys' waveform", async () => {
  const folders = [scratch(), scratch()] as const;
  const one = await simulate(folders[0], long, { threads: 1 });
  expect(await simulate(folders[1], long, { threads: 2 })).toEqual(one);
  for (const name of one.files) {
    const [a, b] = folders.map((folder) => read(join(folder, name), "strain/Strain").values as Float64Array);
    expect(Buffer.from(a!.buffer).equals(Buffer.from(b!.buffer))).toBe(true);
  }
  expect(one.events).toEqual(new Simulation(long).truth());
  expect(one.waveform).toBe("eob");
  expect(readFileSync(join(folders[1], "truth.csv"), "utf8")).toMatch(/\nflyby,[^\n]+,eob\n/);
  const flyby = readTruthFile(join(folders[1], "truth.json")).events.find(({ kind }) => kind === "flyby");
  expect(flyby!.parameters).toMatchObject({ source: { waveform: "eob", chi1: 0 } });
});

it("leaves nothing when its threads are cancelled", async () => {
  const [folder, stop] = [scratch(), new AbortController()];
  const options = { threads: 2, signal: stop.signal, onProgress: (share: number) => share > 0 && stop.abort() };
  await expect(simulate(folder, { ...small, seconds: 9000 }, options)).rejects.toThrow(/abort/);
  expect(readdirSync(folder)).toEqual([]);
});

it("overwrites nothing, and leaves nothing when cancelled", async () => {
  const folder = scratch();
  const stop = new AbortController();
  await expect(simulate(folder, small, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow(
    /abort/,
  );
  expect(readdirSync(folder)).toEqual([]);
  writeFileSync(join(folder, "truth.csv"), "mine");
  await expect(simulate(folder, small)).rejects.toThrow(/already holds truth.csv/);
  await expect(simulate(join(folder, "truth.csv"), small)).rejects.toThrow(/Cannot write/);
  expect(readFileSync(join(folder, "truth.csv"), "utf8")).toBe("mine");
});

it("clears the mask's bit in every second that a failure touches", async () => {
  const path = join(scratch(), "masked.hdf5");
  const failures = [{ flag: "BURST_CAT2", startGps: startGps + 1.5, endGps: startGps + 3 }];
  const strain = () => new Float64Array(4096);
  await writeGwoscHdf5(path, {
    detector: "H1",
    startGps,
    seconds: 4,
    rateHz: 1024,
    simulation: null,
    failures,
    strain,
  });
  expect(read(path, "quality/simple/DQmask")).toEqual({
    values: Uint32Array.of(127, 95, 95, 127),
    simulation: undefined,
  });
});
