import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();
const CLI = join(import.meta.dirname, "../../dist/main/cli.js");
const flyby = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8" });

describe("simulate", () => {
  const small = "--seconds 32 --rate 2048 --detectors H1,L1 --gaussian --event flyby,1187000016,25".split(" ");

  it("gives a seed's data again, and a search finds the fly-by where its list says", () => {
    const folder = scratch();
    const run = (name: string, seed: string) => flyby(folder, "simulate", name, "--seed", seed, "--json", ...small);
    const { files, events } = JSON.parse(run("a", "5").stdout);
    run("b", "5");
    run("c", "6");
    // The headers hold the time of writing; the end of a file is strain.
    const [a, b, c] = ["a", "b", "c"].map((name) => readFileSync(join(folder, name, files[0])).subarray(-100_000));
    expect([a!.equals(b!), a!.equals(c!)]).toEqual([true, false]);
    expect(events).toMatchObject([{ kind: "flyby", gps: 1187000016, networkSnr: expect.closeTo(25) }]);

    const search = flyby(folder, ..."search a --slides 0 --model none --threads 1 --json".split(" "));
    expect(JSON.parse(search.stdout).triggers[0].gps).toBeCloseTo(1187000016, 1);
  });

  it("names the fly-bys' waveform, which is the paper's unless another is asked for", () => {
    const run = (...more: string[]) => flyby(scratch(), "simulate", "out", "--json", ...small, ...more);
    const [pn, eob] = [run(), run("--waveform", "eob")];
    expect([pn, eob].map(({ stdout }) => JSON.parse(stdout).waveform)).toEqual(["pn", "eob"]);
    expect(JSON.parse(eob.stdout).simulation).not.toBe(JSON.parse(pn.stdout).simulation);
    expect(eob.stderr).toContain("has no spins");
  });

  it.each([
    [["--per-hour", "comet=3"], 2, /"comet" is no kind of event/],
    [["--event", "flyby,1187009999"], 1, /flyby time must be from 1187000000 to 1187001024/],
    [["--curve", "H1=missing.txt"], 1, /missing\.txt/],
  ])("refuses %s, and writes nothing", (args, status, message) => {
    const folder = scratch();
    expect(flyby(folder, "simulate", "out", ...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
    expect(existsSync(join(folder, "out"))).toBe(false);
  });
});
