import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import type { Result } from "../../../core/analysis/result.ts";
import { createApi } from "../../../main/api/app.ts";
import { startAnalysis } from "../../../main/api/result/analyse.ts";
import { resultOf } from "../../../main/api/result/result.ts";
import { openSession } from "../../../main/api/session.ts";
import type { Run } from "../../../main/api/types.ts";
import { simulate } from "../../../main/jobs/simulation/simulate.ts";
import { flyby, flybyJson } from "../../support/command-line.ts";
import { spawnFlyby } from "../../support/flyby-process.ts";
import { withoutImageBytes } from "../../support/report.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";

const home = useScratchFolders()();
const [START, FLY_BY, MERGER] = [1_187_000_000, 1_187_000_060.4, 1_187_000_200.7];
const analyse = (name: string) => [
  "analyse",
  join(home, "strain"),
  "--injections",
  "24",
  "--workspace",
  join(home, name),
];
const copyOf = (name: string, copy: string) => {
  copyFileSync(join(home, name), join(home, copy));
  return ["--workspace", copy];
};
let [blind, result] = [] as unknown as [Result, Result];

// One analysis serves all: it starts blind, is killed twice and resumed, and a copy of it is opened.
beforeAll(async () => {
  const events = [
    { kind: "flyby", gps: FLY_BY, snr: 20 },
    { kind: "chirp", gps: MERGER, snr: 18 },
  ];
  await simulate(join(home, "strain"), {
    seed: 3,
    startGps: START,
    seconds: 340,
    rateHz: 2048,
    detectors: ["H1", "L1"],
    perHour: {},
    events,
  });
  for (const [atSql, nth] of process.platform === "win32"
    ? []
    : ([
        ["INSERT INTO chunks", 6],
        ["INSERT INTO injections", 10],
      ] as const)) {
    const { signal } = await spawnFlyby([...analyse("blind.flyby"), "--blind"], {
      mishap: { kind: "kill", atSql, nth },
    }).ended;
    expect(signal).toBe("SIGKILL");
    expect(flyby(home, "result", "--workspace", "blind.flyby")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("is not finished"),
    });
  }
  blind = flybyJson(home, ...analyse("blind.flyby"), "--blind");
  result = flybyJson(home, "result", "--unblind", ...copyOf("blind.flyby", "open.flyby"));
}, 300_000);

it("lists a fly-by once, as evidence, and sets a merger aside", () => {
  const near = (gps: number) => result.candidates.filter((candidate) => Math.abs(candidate.gps - gps) < 0.5);
  expect(near(FLY_BY)).toMatchObject([{ kind: "fly-by", engines: ["template", "correlation"], id: result.bestId }]);
  expect(near(FLY_BY)[0]!.pAstro).toBeGreaterThan(0.99);
  expect(near(MERGER)).toMatchObject([{ kind: "merger" }]);
  expect(result).toMatchObject({
    verdict: "evidence",
    sentence: expect.stringMatching(/^Evidence for a fly-by in 334 s of simulated H1 and L1/),
  });
  expect(result.pValue).toBeCloseTo(1 - Math.exp((-near(FLY_BY)[0]!.farPerDay * result.searchedSeconds) / 86_400), 9);
});

it("reopens the same analysis, with the runs that it had begun", () => {
  expect(flybyJson(home, ...analyse("open.flyby"))).toEqual(result);
  expect(result.runs).toMatchObject([
    { id: 2, injectionSetId: 2 },
    { id: 1, injectionSetId: 1 },
  ]);
});

it("counts a label at once: a glitch in the vetted p alone, a merger in all of it", () => {
  const workspace = copyOf("open.flyby", "vetted.flyby");
  flybyJson(home, "label", String(result.bestId), "glitch", ...workspace);
  const vetted = flybyJson<Result>(home, "result", ...workspace);
  expect(vetted).toMatchObject({ verdict: "evidence", pValue: result.pValue, limit: result.limit });
  expect(vetted.vetted!.pValue).toBeGreaterThan(0.01);

  flybyJson(home, "label", String(result.bestId), "merger", ...workspace);
  const { verdict, limit, sentence, command } = flybyJson<Result>(home, "result", ...workspace);
  expect(verdict).toBe("none");
  expect(limit!.perGpc3Year * limit!.volumeTimeGpc3Years).toBeCloseTo(Math.LN10, 9);
  flybyJson(home, "export", "report.html", ...workspace);
  const report = readFileSync(join(home, "report.html"), "utf8");
  expect(report).toContain(`</h1>\n<p class="answer">${sentence}</p>`);
  for (const part of [command, "Veto lists", "Versions and credit"]) expect(report).toContain(part);
  expect(withoutImageBytes(report)).not.toMatch(/NaN|undefined/);
});

describe("a blind analysis", () => {
  /** Each engine's statistic of the fly-by, in full and as tables round it, and the start of its kept strain. */
  let secrets: string[];
  let hiddenIds: number[];
  const shownIn = (text: string) => secrets.filter((secret) => text.includes(secret));

  beforeAll(async () => {
    const session = openSession(join(home, "open.flyby"));
    const get = async <T>(route: string) => (await (await createApi(session).request(`/api${route}`)).json()) as T;
    const runs = await Promise.all([1, 2].map((id) => get<Run>(`/runs/${id}`)));
    const triggers = runs.map((run) => run.triggers.find(({ gps }) => Math.abs(gps - FLY_BY) < 0.2)!);
    const { detectors } = await get<{ detectors: { H1: { samples: string } } }>(
      `/triggers/${triggers[0]!.id}/evidence`,
    );
    hiddenIds = triggers.map(({ id }) => id);
    secrets = [
      ...triggers.map(({ statistic }) => String(statistic)),
      ` ${triggers[1]!.statistic.toFixed(3)} `,
      `>${triggers[1]!.statistic.toFixed(3)}<`,
      detectors.H1.samples.slice(0, 40),
      '"kind":"fly-by"',
    ];
    await session.close();
  });

  /** These open the zero lag, search it anew, or would take the test's own data away. */
  const NOT_WALKED = /unblind$|^POST \/api\/(runs|analyses|training|fetch.*|runs\/:id\/model)$|^DELETE/;

  /** Every route, with every id, key and body that could name a hidden trigger. Gives those that showed a secret. */
  async function walk(name: string, chosen = /^(GET|POST|PUT)/): Promise<string[]> {
    const session = openSession(join(home, name));
    onTestFinished(session.close);
    const api = createApi(session);
    const keys = [...hiddenIds.map(String), `at-${FLY_BY}`];
    const bodies = [
      { count: 1 },
      keys,
      keys.map((key) => ({ key, label: "noise" })),
      ...["csv", "json", "html"].flatMap((format) => [
        { format, runId: 2 },
        { format, analysisId: 1 },
      ]),
    ];
    const leaking = new Set<string>();
    for (const route of new Set(api.routes.map(({ method, path }) => `${method} ${path}`))) {
      const [method, pattern] = route.split(" ") as [string, string];
      if (!chosen.test(route) || NOT_WALKED.test(route)) continue;
      const paths = [1, 2, ...hiddenIds].flatMap((id) =>
        keys.map((key) => pattern.replace(":id", String(id)).replace(/:\w+/g, key)),
      );
      for (const path of new Set(paths)) {
        for (const body of method === "GET" ? [undefined] : bodies.map((own) => JSON.stringify(own))) {
          const reply = await api.request(`${path}?source=candidates&to=${FLY_BY}`, {
            method,
            body,
            headers: { "Content-Type": "application/json" },
          });
          expect(reply.status, `${method} ${path}`).toBeLessThan(500);
          if (shownIn(await reply.text()).length > 0) leaking.add(route);
          // A route that takes the first body heeds none.
          if (reply.ok && body === JSON.stringify(bodies[0])) break;
        }
      }
    }
    return [...leaking];
  }

  it("concludes nothing", () => {
    expect(blind).toMatchObject({
      isBlind: true,
      verdict: null,
      pValue: null,
      limit: null,
      candidates: [],
      knownMergers: [],
    });
  });

  it("shows its zero lag through no route", async () => {
    copyOf("blind.flyby", "walked.flyby");
    expect(await walk("walked.flyby")).toEqual([]);
    // The same walk does find them where they may be shown.
    expect(await walk("open.flyby", /^GET .*(runs\/:id|result|triggers\/:id\/evidence)$/)).toEqual(
      expect.arrayContaining(["GET /api/runs/:id", "GET /api/result", "GET /api/triggers/:id/evidence"]),
    );
  });

  it("shows its zero lag through no command", () => {
    const workspace = copyOf("blind.flyby", "asked.flyby");
    const [strain, id] = [join(home, "strain"), String(hiddenIds[1])];
    const asked: Record<string, string[][]> = {
      analyse: [[strain, "--injections", "24", "--json"]],
      result: [[]],
      search: [
        [strain, "--engine", "template", "--template-threshold", "17.5"],
        [strain, "--windows", "windows.csv", "--json"],
      ],
      candidates: [[], ["--json"]],
      label: [[id, "noise", "--json"]],
      followup: [[id, "--json"]],
      inject: [["--count", "2", "--json"]],
      export: [["run.json"], ["run.csv"]],
    };
    const readNoTriggers = [
      "open",
      "serve",
      "inspect",
      "simulate",
      "waveform",
      "train",
      "models",
      "fetch",
      "plan",
      "job",
      "merge",
      "help",
    ];
    const commands = [
      ...flyby(home, "--help")
        .stdout.split("Commands:")[1]!
        .matchAll(/^ {2}([a-z-]+)/gm),
    ].map(([, name]) => name!);
    expect(commands.filter((name) => !(name in asked) && !readNoTriggers.includes(name))).toEqual([]);
    for (const [command, calls] of Object.entries(asked)) {
      for (const args of calls) {
        const { status, stdout, stderr } = flyby(home, command, ...args, ...workspace);
        expect([status === 0 || stderr.includes("blind"), shownIn(stdout + stderr)], `${command} ${args}`).toEqual([
          true,
          [],
        ]);
      }
    }
    expect(shownIn(readFileSync(join(home, "run.json"), "utf8"))).toEqual([]);
  });
});

describeShared("an analysis of 32 s of real data", () => {
  it("names its merger, and says that it is too short to claim anything", async () => {
    const session = openSession(join(home, "real.flyby"));
    onTestFinished(session.close);
    await (await startAnalysis(session, { paths: [sharedPath("data/strain/GW150914")], injections: 0 })).job.result;
    const real = await resultOf(session);
    expect(real).toMatchObject({
      verdict: "none",
      limit: null,
      knownMergers: [{ name: "GW150914", candidateId: real.candidates[0]!.id }],
    });
    expect(real.candidates[0]).toMatchObject({ kind: "merger", knownEvent: "GW150914" });
    expect(real.sentence).toMatch(
      /^No fly-by in 25.7 s of H1 and L1 .* reaches only 2.2σ.* No limit on the rate: no injections were asked for/,
    );
  });
});
