import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { describeCandidates } from "../../../core/ranking/candidate-count.ts";
import { roundRange, thinLoudest } from "../../../core/statistics/background-curve.ts";
import { labelTrigger } from "../../../main/api/review/triggers.ts";
import { candidates } from "../../../main/api/runs/runs.ts";
import { openSession } from "../../../main/api/session.ts";
import { runSignificance } from "../../../main/api/significance/significance.ts";
import { logitsOfRun } from "../../../main/store/scores.ts";
import { triggersOfRun } from "../../../main/store/triggers.ts";
import { quietStrain, searched } from "../../support/injected-run.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 300_000 };

function newSession() {
  const session = openSession(join(scratch(), "w.flyby"));
  onTestFinished(session.close);
  return session;
}

it("words the count of candidates as the paper does, and an empty background as a bound", () => {
  expect(describeCandidates({ observed: 8, inBackground: 314, expected: 7.5 })).toBe(
    "8 candidates above 0.9, against 7.5 ± 2.7 expected from noise",
  );
  expect(describeCandidates({ observed: 1, inBackground: 0, expected: 0.01 })).toContain("fewer than 0.01");
});

it("keeps a long list's loudest thousand and its end for drawing, on round axes", () => {
  const drawn = thinLoudest(Array.from({ length: 100_000 }, (_, i) => i));
  expect([drawn[999], drawn.at(-1), drawn.length < 2000]).toEqual([999, 99_999, true]);
  expect(roundRange(-23.4, 7.2)).toEqual({ min: -25, max: 10, step: 5 });
});

it("loses with a labelled event the live time that a search with it vetoed loses", PATIENCE, async () => {
  const [session, folder] = [newSession(), scratch()];
  const strain = await quietStrain(folder, 110);
  const vetoesOf = (...spans: number[][]) => [
    { name: "list", detector: null, spans: spans.map(([from, to]) => ({ startGps: from!, endGps: to! })) },
  ];
  const own = [1187000020, 1187000023];
  const runId = await searched(session, strain, {}, { model: "none", vetoes: vetoesOf(own) });
  const before = runSignificance(session, runId).networks[0]!;
  expect(runSignificance(session, runId, { withoutConfident: true }).networks[0]).toEqual(before);

  const { id, gps } = candidates(session, runId)[0]!;
  labelTrigger(session, id, { label: "signal" });
  expect(runSignificance(session, runId).networks[0]!.curve).toEqual(before.curve);
  const without = runSignificance(session, runId, { withoutConfident: true }).networks[0]!;
  const vetoedId = await searched(session, strain, {}, { model: "none", vetoes: vetoesOf(own, [gps - 1, gps + 1]) });
  const vetoed = runSignificance(session, vetoedId).networks[0]!;
  expect(without.backgroundSeconds).toBeLessThan(before.backgroundSeconds - 20);
  expect(without.backgroundSeconds).toBeCloseTo(vetoed.backgroundSeconds, 3);
  expect(without.observed).toEqual(before.observed);
});

describeShared("GW150914", () => {
  it("leaves the slides, and the rest is counted by the model's scores", PATIENCE, async () => {
    const session = newSession();
    const runId = await searched(session, sharedPath("data/strain/GW150914"), { slides: 40 });
    const slides = triggersOfRun(session.db(), runId, "background");
    const holdsEvent = ({ gps, correlations }: (typeof slides)[number]) =>
      [gps, gps + correlations.H1!.slideSeconds].some((own) => Math.abs(own - 1126259462.4) < 1.15);
    const { networks, confident } = runSignificance(session, runId, { by: "statistic", withoutConfident: true });
    expect(confident.map(({ name }) => name)).toEqual(["GW150914"]);
    const kept = slides.filter((trigger) => !holdsEvent(trigger));
    expect(kept.length).toBeLessThan(slides.length);
    expect(networks[0]).toMatchObject({ rankedBy: "statistic", backgroundTriggers: kept.length });
    expect(networks[0]!.triggers[0]).toMatchObject({ known: "GW150914", farIsBound: true });

    const whole = runSignificance(session, runId).networks[0]!;
    const logits = logitsOfRun(session.db(), runId, 1);
    const inBackground = slides.filter(({ id }) => logits.get(id)! > Math.log(9)).length;
    expect(whole.candidates).toEqual({
      observed: 0,
      inBackground,
      expected: expect.closeTo((inBackground + 1) / 40, 6),
    });
    expect(whole.observed[0]!.rank).toBe(logits.get(whole.observed[0]!.triggerId));
  });
});
