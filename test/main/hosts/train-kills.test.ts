import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { currentTraining } from "../../../main/api/model/training.ts";
import { labelTrigger } from "../../../main/api/review/triggers.ts";
import { candidates } from "../../../main/api/runs/runs.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import { installedPath } from "../../../main/installation/paths.ts";
import { readCheckpoint } from "../../../main/jobs/classifier/checkpoint.ts";
import { injectionSetsOfRun } from "../../../main/store/injection-sets.ts";
import { classifierOf, listModels } from "../../../main/store/models.ts";
import { logitsOfRun } from "../../../main/store/scores.ts";
import { spawnFlyby } from "../../support/flyby-process.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { trainableRun } from "../../support/trainable-run.ts";

const scratch = useScratchFolders();
const EPOCHS = 2;
const TRAIN = ["train", "--injections", "12", "--most-examples", "64", "--epochs", `${EPOCHS}`, "--threads", "1"];
const KILL_IN_FOLD = pathToFileURL(join(import.meta.dirname, "../../support/kill-in-fold.ts")).href;

const train = ({ path }: Session) => spawnFlyby(["--workspace", path, ...TRAIN]).ended;

// The process kills itself at an exact point of its work, so that no kill can come early or late.

async function killAtSql({ path }: Session, atSql: string, nth: number): Promise<string | null> {
  return (await spawnFlyby(["--workspace", path, ...TRAIN], { mishap: { kind: "kill", atSql, nth } }).ended).signal;
}

async function killInFold({ path }: Session, fold: number): Promise<string | null> {
  const args = ["--import", KILL_IN_FOLD, installedPath("dist/main/cli.js"), "--workspace", path, ...TRAIN];
  const child = spawn(process.execPath, args, { stdio: "ignore", env: { ...process.env, FLYBY_TEST_FOLD: `${fold}` } });
  return (await once(child, "exit"))[1];
}

it("goes on after a kill inside each stage of a training, to the undisturbed model and scores", {
  timeout: 900_000,
}, async () => {
  const { workspace } = await trainableRun(scratch(), 260, 0);
  const [calm, killed] = [0, 1].map(() => {
    const session = openSession(join(scratch(), "w.flyby"));
    copyFileSync(workspace, session.path);
    onTestFinished(session.close);
    for (const { id } of candidates(session).slice(0, 5)) labelTrigger(session, id, { label: "glitch" });
    return session;
  }) as [Session, Session];
  expect((await train(calm)).status).toBe(0);

  const [db, folder] = [killed.db(), `${killed.path}.training`];
  const before = candidates(killed);
  const allScores = logitsOfRun(calm.db(), 1, 2).size;
  const extent = (done: number, all: number) => (done === 0 ? "none" : done < all ? "some" : "all");
  const progress = () => ({
    injected: extent(injectionSetsOfRun(db, 1)[0]?.doneCount ?? 0, 12),
    folds: (existsSync(folder) ? readdirSync(folder) : [])
      .map((name) => (readCheckpoint(join(folder, name))!.history.length < EPOCHS ? "some" : "all"))
      .sort(),
    scored: extent(logitsOfRun(db, 1, 2).size, allScores),
  });
  const stages: [kill: () => Promise<string | null>, inside: ReturnType<typeof progress>][] = [
    [() => killAtSql(killed, "INTO injection_sets", 1), { injected: "none", folds: [], scored: "none" }],
    [() => killAtSql(killed, "INTO injection_batches", 2), { injected: "some", folds: [], scored: "none" }],
    [() => killInFold(killed, 1), { injected: "all", folds: ["some"], scored: "none" }],
    [() => killInFold(killed, 2), { injected: "all", folds: ["all", "some"], scored: "none" }],
    [() => killAtSql(killed, "INTO scores", allScores - 1), { injected: "all", folds: [], scored: "some" }],
  ];
  for (const [kill, inside] of stages) {
    expect([await kill(), progress()]).toEqual(["SIGKILL", inside]);
    expect(currentTraining(killed)?.status).toBe("interrupted");
    expect(candidates(killed)).toEqual(before);
  }
  expect((await train(killed)).status).toBe(0);

  expect(listModels(db).map(({ hash, card }) => [hash, card])).toEqual(
    listModels(calm.db()).map(({ hash, card }) => [hash, card]),
  );
  expect(classifierOf(db, 2)).toEqual(classifierOf(calm.db(), 2));
  expect(logitsOfRun(db, 1, 2)).toEqual(logitsOfRun(calm.db(), 1, 2));
  expect(candidates(killed)).toEqual(candidates(calm));
  expect([currentTraining(killed), existsSync(folder)]).toEqual([null, false]);
});
