import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { type Share, SharedPass } from "../../../main/jobs/pool/shared-pass.ts";

function passOf(jobs: number, failsAt?: string) {
  const [tasks, taken]: [string[][], string[]] = [[], []];
  const { shares } = new SharedPass<string, string>(jobs, async function* (all) {
    for (const task of all) {
      if (task.includes(failsAt!)) throw new Error("A thread died.");
      tasks.push(task);
      yield task.map((input) => input.toUpperCase());
    }
  });
  async function take(share: Share<string, string>, name: string, keys: number[], isSlow = false) {
    for await (const output of share.outputsOf(new Map(keys.map((key) => [key, `${name}${key}`])))) {
      taken.push(output);
      if (isSlow) await setImmediate();
    }
  }
  return { shares, tasks, taken, take };
}

it("makes one task of each key, and lets no job run ahead", async () => {
  const { shares, tasks, taken, take } = passOf(3);
  shares[2]!.leave();
  await Promise.all([take(shares[1]!, "b", [1, 2]), take(shares[0]!, "a", [0, 1, 2], true)]);
  expect(tasks).toEqual([["a0"], ["a1", "b1"], ["a2", "b2"]]);
  expect(taken).toEqual(["A0", "A1", "B1", "A2", "B2"]);
});

it("stops a job that leaves, and goes on for the other", async () => {
  const { shares, taken, take } = passOf(2);
  const [stopped, whole] = [take(shares[0]!, "a", [0, 1, 2], true), take(shares[1]!, "b", [0, 1, 2])];
  await setImmediate();
  shares[0]!.leave();
  await expect(stopped).rejects.toThrow("stopped");
  await whole;
  expect(taken.filter((output) => output.startsWith("B"))).toEqual(["B0", "B1", "B2"]);
});

it("gives a task's failure to every job", async () => {
  const { shares, take } = passOf(2, "a1");
  const ends = await Promise.allSettled([take(shares[0]!, "a", [0, 1], true), take(shares[1]!, "b", [0, 1])]);
  expect(ends).toMatchObject(Array(2).fill({ reason: { message: "A thread died." } }));
});
