import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { describeFlyby } from "../../core/waveform/flyby.ts";
import { PAPER_EXAMPLE } from "../../core/waveform/source.ts";
import { readSourceFile } from "../../main/formats/source-file.ts";
import { referenceJson, referencePath } from "../support/reference.ts";
import { useScratchFolders } from "../support/scratch.ts";

type Reference = Record<"firstSeconds" | "rateHz", number> & Record<"plus" | "cross", number[]> & { source: object };

const scratch = useScratchFolders();
const CLI = join(import.meta.dirname, "../../dist/main/cli.js");
const waveform = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [CLI, "waveform", ...args], { cwd, encoding: "utf8" });
const encounter = referenceJson<Reference[]>("eob.json")[1]!.source;

function withSource(text: string): string {
  const folder = scratch();
  writeFileSync(join(folder, "source.json"), text);
  return folder;
}

it.each([
  ["waveforms.json", "pn", 1e-6],
  ["eob.json", "eob", 1e-3],
])("prints the h₊ and h× of a source from %s, and names its model", (file, model, tolerance) => {
  const reference = referenceJson<Reference[]>(file)[0]!;
  const sampling = `--first ${reference.firstSeconds} --rate ${reference.rateHz} --samples ${reference.plus.length}`;
  const folder = withSource(JSON.stringify(reference.source));
  const ours = JSON.parse(waveform(folder, "source.json", "--json", ...sampling.split(" ")).stdout);
  expect(ours.waveform).toBe(model);
  for (const name of ["plus", "cross"] as const) {
    const worst = Math.max(...reference[name].map((value, i) => Math.abs(value - ours[name][i])));
    expect(worst / Math.max(...reference[name].map(Math.abs))).toBeLessThan(tolerance);
  }
});

it("prints a table of 4 s about periastron, from a file with a byte-order mark", () => {
  const folder = withSource(`\ufeff${JSON.stringify(PAPER_EXAMPLE)}\r\n`);
  const [header, ...rows] = waveform(folder, "source.json", "--rate", "2").stdout.trimEnd().split("\n");
  expect(header).toMatch(/^# +seconds +plus +cross$/);
  expect(rows.map(Number.parseFloat)).toEqual([-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5]);
});

it.each([
  [{ e0: 1.01, xi0: 2e-5 }, [], /^source\.json: .*captured/],
  [{}, ["--waveform", "eob"], /^source\.json: .*no spins/],
])("refuses the paper's example with %o %s, and names the file", (change, flags, message) => {
  const folder = withSource(JSON.stringify({ ...PAPER_EXAMPLE, ...change }));
  expect(waveform(folder, "source.json", "--json", ...flags)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

it.each([
  [{ ...PAPER_EXAMPLE, chi1: 2 }, /chi1 must be/],
  [{ ...PAPER_EXAMPLE, m2: undefined }, /lacks m2/],
  [{ ...PAPER_EXAMPLE, waveform: "nr" }, /waveform must be pn or eob/],
  [{ ...encounter, chi1: 0.3 }, /no spins, but the source has chi1 = 0.3/],
  [{ ...encounter, spin2: [0, 0, 0.1] }, /no spins/],
  [{ ...encounter, phase: undefined }, /lacks phase/],
  [{ ...encounter, waveform: "pn" }, /1.5PN model takes xi0 and e0/],
])("says what is wrong with a source (%#)", (source, message) => {
  const path = join(withSource(JSON.stringify(source)), "source.json");
  expect(() => describeFlyby(readSourceFile(path).source, readSourceFile(path).waveform)).toThrow(message);
});

it("takes a source of a list by its number, and one of a simulation with its model and redshift", () => {
  expect(readSourceFile(referencePath("eob.json"), "2").source).toEqual(encounter);
  const folder = withSource(JSON.stringify({ ...PAPER_EXAMPLE, waveform: "eob", redshift: 0.5 }));
  expect(readSourceFile(join(folder, "source.json"))).toMatchObject({
    source: { m1: 30 },
    waveform: "eob",
    ignored: [],
  });
});
