import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import type { Run } from "../../../main/api/types.ts";
import { simulate } from "../../../main/jobs/simulation/simulate.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const ROOT = join(import.meta.dirname, "../../..");
const home = useScratchFolders()();
const SEARCH = [
  "search",
  join(home, "strain"),
  "--engine",
  "energy",
  "--least-energy",
  "10",
  "--slides",
  "20",
  "--threads",
  "1",
];
let run: Run;

/** Flyby as it is, but for one line in its list of engines. */
async function buildWithThirdEngine(): Promise<void> {
  for (const name of ["node_modules", "migrations", "models", "package.json"])
    symlinkSync(join(ROOT, name), join(home, name));
  const exported = ["api/app.ts", "api/session.ts"].map(
    (name) => `export * from ${JSON.stringify(join(ROOT, "main", name))};`,
  );
  writeFileSync(join(home, "api.ts"), exported.join("\n"));
  const added = `import { energyEngine } from ${JSON.stringify(join(import.meta.dirname, "energy-engine.ts"))};`;
  await build({
    entryPoints: {
      cli: join(ROOT, "main/hosts/cli/main.ts"),
      worker: join(ROOT, "main/jobs/worker.ts"),
      api: join(home, "api.ts"),
    },
    ...{
      outdir: join(home, "dist/main"),
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      packages: "external",
    },
    plugins: [
      {
        name: "third engine",
        setup: (bundler) =>
          bundler.onLoad({ filter: /search[\\/]engines\.ts$/ }, ({ path }) => ({
            loader: "ts",
            contents: readFileSync(path, "utf8").replace("const LIST = [", `${added}\nconst LIST = [energyEngine, `),
          })),
      },
    ],
  });
}

function flyby(workspace: string, args: string[], mishap?: object) {
  const preload = mishap ? ["--import", pathToFileURL(join(ROOT, "test/support/mishaps.ts")).href] : [];
  const command = [...preload, join(home, "dist/main/cli.js"), ...args, "--workspace", join(home, workspace), "--json"];
  return spawnSync(process.execPath, command, {
    encoding: "utf8",
    env: { ...process.env, FLYBY_TEST_MISHAP: JSON.stringify(mishap) },
  });
}

beforeAll(async () => {
  await buildWithThirdEngine();
  await simulate(join(home, "strain"), {
    seed: 4,
    seconds: 110,
    rateHz: 1024,
    detectors: ["H1", "L1"],
    drift: 0,
    perHour: {},
  });
  const { stdout, stderr } = flyby("whole.flyby", SEARCH);
  expect(stdout, stderr).not.toBe("");
  run = JSON.parse(stdout);
});

it("gets its own settings, slides and false-alarm rates", () => {
  expect(run.settings).toMatchObject({ engine: "energy", leastEnergy: 10 });
  expect(run.backgroundSeconds).toBeCloseTo(20 * run.searchedSeconds, 3);
  expect(run.triggers.length).toBeGreaterThan(3);
  // In noise the slides and the zero lag trigger alike.
  expect(Math.abs(run.triggers.length - run.backgroundTriggers / 20)).toBeLessThan(4 * Math.sqrt(run.triggers.length));
  for (const trigger of run.triggers)
    expect(trigger).toMatchObject({ engine: "energy", farPerDay: expect.any(Number) });
  expect(flyby("whole.flyby", [...SEARCH, "--threshold", "0.4"]).stderr).toContain("does not go with --engine energy");
});

it.skipIf(process.platform === "win32")("resumes after a kill to the same result", () => {
  expect(flyby("killed.flyby", SEARCH, { kind: "kill", atSql: "INSERT INTO chunks", nth: 2 }).signal).toBe("SIGKILL");
  expect(JSON.parse(flyby("killed.flyby", SEARCH).stdout)).toMatchObject({
    id: 1,
    triggers: run.triggers,
    background: run.background,
  });
});

it("gets injections, Review and Significance", async () => {
  expect(flyby("whole.flyby", ["inject", "--count", "16", "--seed", "1", "--threads", "1"])).toMatchObject({
    status: 0,
  });
  const { createApi, openSession } = await import(pathToFileURL(join(home, "dist/main/api.js")).href);
  const session = openSession(join(home, "whole.flyby"));
  onTestFinished(session.close);
  const get = async (route: string) => (await createApi(session).request(`/api${route}`)).json();

  const injections: { networkSnr: number; statistic: number | null }[] = await get("/injection-sets/1/injections");
  const loud = injections.filter(({ networkSnr }) => networkSnr > 14);
  expect(loud.filter(({ statistic }) => statistic !== null).length).toBeGreaterThan(loud.length / 2);

  const { id } = run.triggers[0]!;
  expect((await get("/review/1/queue?source=candidates")).rows[0].key).toBe(String(id));
  expect(await get(`/review/1/subjects/${id}`)).toMatchObject({ trigger: run.triggers[0] });
  expect(Object.keys((await get(`/review/1/subjects/${id}/evidence`)).detectors).sort()).toEqual(["H1", "L1"]);
  const [significance] = await get("/runs/1/significance");
  expect(significance.observed).toHaveLength(run.triggers.length);
  expect(significance.curve.length).toBeGreaterThan(10);
});
