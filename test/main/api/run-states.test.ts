import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { decodeFloats } from "../../../core/numerics/float-codec.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { WHITENED_RATE_HZ } from "../../../core/signal/whitened.ts";
import { VOLUME_POPULATION } from "../../../core/simulation/population.ts";
import { labelTrigger } from "../../../main/api/review/triggers.ts";
import { startRanking } from "../../../main/api/runs/model-choice.ts";
import { candidates, openRun, requireRun } from "../../../main/api/runs/runs.ts";
import { earlierRun, requestOf } from "../../../main/api/runs/search.ts";
import { finishInjections, injectionEvidence, startInjections } from "../../../main/api/sensitivity/injections.ts";
import { sensitivity } from "../../../main/api/sensitivity/sensitivity.ts";
import { openSession } from "../../../main/api/session.ts";
import { advanceRun } from "../../../main/store/runs.ts";
import { searched } from "../../support/injected-run.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";

const session = openSession(join(useScratchFolders()(), "w.flyby"));
afterAll(() => session.close());

describeShared("a run of GW170814, as it is blind, opened and interrupted", () => {
  const strain = sharedPath("data/strain/GW170814");
  const settings = { ...DEFAULT_SETTINGS, slides: 3 };

  beforeAll(async () => {
    await searched(session, strain, settings, { blind: true, model: "none" });
    const order = { population: VOLUME_POPULATION, count: 3, seed: 1, threads: 1 };
    await finishInjections(session, startInjections(session, order));
  });

  it("shows no moment in two detectors about an injection in the shortest slide", async () => {
    session.db().prepare("UPDATE injections SET slide_seconds = ?").run('{"L1":0,"H1":1.05,"V1":-1.05}');
    const { detectors } = await injectionEvidence(session, 1);
    const seconds = Object.values(detectors).map(
      ({ samples }) => (decodeFloats(samples).length - 1) / WHITENED_RATE_HZ,
    );
    expect(seconds).toHaveLength(3);
    for (const own of seconds) expect(own).toBeLessThan(1.05);
  });

  it("takes the rate limit below the catalogue's merger, however that is labelled", () => {
    openRun(session, 1);
    const [merger, ...others] = candidates(session);
    expect([merger!.gps, others]).toEqual([expect.closeTo(1186741861.5, 0), []]);
    expect(sensitivity(session, 1).volumes!.limitAt).toBe("trigger");
    labelTrigger(session, merger!.id, { label: "signal" });
    expect(sensitivity(session, 1).volumes!.limitAt).toBe("trigger");
  });

  it("is not carried on, open, by a search that asks to be blind", async () => {
    const earlierId = async (blind: boolean) =>
      earlierRun(session, await requestOf(session, { paths: [strain], settings, model: "none", blind }))?.id;
    expect(await earlierId(true)).toBe(1);
    session.db().exec("UPDATE runs SET status = 'running', done_chunks = 0, heartbeat_ms = 0");
    expect([await earlierId(true), await earlierId(false)]).toEqual([undefined, 1]);
  });

  it("takes no more chunks from a search that only seemed dead, once it has another model", async () => {
    expect(requireRun(session).status).toBe("interrupted");
    await startRanking(session, 1, "bundled", 1).result;
    expect(advanceRun(session.db(), 1, 0, 1)).toBe(false);
  });
});
