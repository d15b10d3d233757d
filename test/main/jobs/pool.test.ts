import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { Worker } from "node:worker_threads";
import { expect, it, onTestFinished } from "vitest";
import { Pool } from "../../../main/jobs/pool/pool.ts";
import { startFlybyIn } from "../../support/browser.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();

/** Of each thread that starts from now on, whether it has said that it is loaded. */
function watchThreads(): boolean[] {
  const areLoaded: boolean[] = [];
  const watch = (thread: Worker) => {
    const index = areLoaded.push(false) - 1;
    thread.once("message", () => areLoaded.splice(index, 1, true));
  };
  process.on("worker", watch);
  onTestFinished(() => void process.off("worker", watch));
  return areLoaded;
}

it("starts no thread once it is closed, though a cancelled job closes it twice", async () => {
  const threads = watchThreads();
  const pool = new Pool(1);
  await pool.run("completeImages", { images: [] });
  await Promise.all([pool.close(), pool.close()]);
  await expect(pool.run("completeImages", { images: [] })).rejects.toThrow("stopped");
  await nextTurn();
  expect(threads).toHaveLength(1);
});

it("ends no thread that is still loading, be it one of the first or a later one", async () => {
  const threads = watchThreads();
  const pool = new Pool(3);
  const tasks = Array.from({ length: 3 }, () => pool.run("completeImages", { images: [] }));
  await Promise.allSettled([...tasks, pool.close()]);
  expect(threads).toEqual([true, true, true]);
});

it("rests its threads only when they are idle, and starts new ones for the next task", async () => {
  const threads = watchThreads();
  const pool = new Pool(1);
  const task = pool.run("completeImages", { images: [] });
  await pool.rest();
  const answer = await task;
  await pool.run("completeImages", { images: [] });
  expect(threads).toHaveLength(1);

  await pool.rest();
  expect(await pool.run("completeImages", { images: [] })).toEqual(answer);
  await Promise.all([pool.rest(), pool.close()]);
  await nextTurn();
  expect(threads).toHaveLength(2);
});

it("goes on serving after a failure that nothing waits for", async () => {
  const cwd = scratch();
  const stray = join(cwd, "stray.mjs");
  writeFileSync(
    stray,
    `import { subscribe } from "node:diagnostics_channel";
     subscribe("http.server.request.start", () => void Promise.reject(new Error("stray")));`,
  );
  const flyby = await startFlybyIn({ cwd, env: { NODE_OPTIONS: `--import=${pathToFileURL(stray)}` } }, "serve");
  onTestFinished(flyby.stop);
  for (let i = 0; i < 2; i++) expect((await fetch(flyby.address)).status).toBe(200);
});

it("keeps all pools together within the WebAssembly memories that Electron allows", async () => {
  process.versions.electron = "45.0.0";
  onTestFinished(() => void delete (process.versions as Record<string, unknown>).electron);
  const pools = [new Pool(21), new Pool(64)];
  expect(pools.map(({ threads }) => threads)).toEqual([21, 1]);
  await Promise.all(pools.map((pool) => pool.close()));
  const later = new Pool(64);
  expect(later.threads).toBe(22);
  await later.close();
});
