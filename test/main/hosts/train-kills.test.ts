import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { currentTraining } from "../../../main/api/model/training.ts";
import { labelTrigger } from "../../../main/api/review/triggers.ts";
import { candidates } from "../../../main/api/runs/runs.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import { installedPath } from "../../../main/installation/paths.ts";
import { injectionSetsOfRun } from "../../../main/store/injection-sets.ts";
import { classifierOf, listModels } from "../../../main/store/models.ts";
import { logitsOfRun } from "../../../main/store/scores.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { trainableRun } from "../../support/trainable-run.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 900_000 };
const TRAIN = ["train", "--injections", "12", "--most-examples", "64", "--epochs", "4", "--threads", "1"];

function train({ path }: Session) {
  const child = spawn(process.execPath, [installedPath("dist/main/cli.js"), "--workspace", path, ...TRAIN], {
    stdio: "ignore",
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, exit: once(child, "exit") };
}

it("goes on after a kill at each stage of a training, to the undisturbed model and scores", PATIENCE, async () => {
  const { workspace } = await trainableRun(scratch(), 260, 0);
  const [calm, killed] = [0, 1].map(() => {
    const session = openSession(join(scratch(), "w.flyby"));
    copyFileSync(workspace, session.path);
    onTestFinished(session.close);
    for (const { id } of candidates(session).slice(0, 5)) labelTrigger(session, id, { label: "glitch" });
    return session;
  }) as [Session, Session];
  expect(await train(calm).exit).toEqual([0, null]);

  const [db, folder] = [killed.db(), `${killed.path}.training`];
  const before = candidates(killed);
  const checkpoints = () => (existsSync(folder) ? readdirSync(folder).filter((name) => !name.endsWith(".part")) : []);
  const hasModel = () => listModels(db).length > 1;
  const stages = {
    starting: () => currentTraining(killed) !== null,
    injecting: () => (injectionSetsOfRun(db, 1)[0]?.doneCount ?? 0) > 0,
    "first network": () => checkpoints().length > 0,
    "second network": () => checkpoints().length > 1 || hasModel(),
    scoring: hasModel,
  };
  for (const [stage, isReached] of Object.entries(stages)) {
    const { child, exit } = train(killed);
    await vi.waitUntil(() => child.exitCode !== null || isReached(), { ...PATIENCE, interval: 10 });
    child.kill("SIGKILL");
    expect(await exit, stage).toEqual([null, "SIGKILL"]);
    expect(currentTraining(killed)?.status, stage).toBe("interrupted");
    expect(candidates(killed), stage).toEqual(before);
  }
  expect(await train(killed).exit).toEqual([0, null]);

  expect(listModels(db).map(({ hash, card }) => [hash, card])).toEqual(
    listModels(calm.db()).map(({ hash, card }) => [hash, card]),
  );
  expect(classifierOf(db, 2)).toEqual(classifierOf(calm.db(), 2));
  expect(logitsOfRun(db, 1, 2)).toEqual(logitsOfRun(calm.db(), 1, 2));
  expect(candidates(killed)).toEqual(candidates(calm));
  expect([currentTraining(killed), existsSync(folder)]).toEqual([null, false]);
});
