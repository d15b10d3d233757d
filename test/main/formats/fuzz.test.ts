import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { useScratchFolders } from "../../support/scratch.ts";
import type { Report } from "./hostile-files.ts";

const MIB = 2 ** 20;
/** Far above what is needed: it is there to end a hang. */
const MOST_MS = 300_000;
const scratch = useScratchFolders();

/** Fails on any error that is not an input error, on a heap of 256 MiB, and on a hang. */
async function capped(mode: "fuzz" | "limits"): Promise<Report> {
  const args = ["--max-old-space-size=256", join(import.meta.dirname, "hostile-files.ts"), mode, scratch()];
  const options = { timeout: MOST_MS, killSignal: "SIGKILL", maxBuffer: 256 * MIB } as const;
  return JSON.parse((await promisify(execFile)(process.execPath, args, options)).stdout);
}

it("reads files after random damage, or gives an input error", { timeout: 2 * MOST_MS }, async () => {
  const { refusals, mostBufferBytes, mostResidentBytes } = await capped("fuzz");
  expect(Object.keys(refusals)).toHaveLength(15);
  for (const [name, messages] of Object.entries(refusals)) expect(messages.length, name).toBeGreaterThan(0);
  expect(mostBufferBytes).toBeLessThan(256 * MIB);
  expect(mostResidentBytes).toBeLessThan(512 * MIB);
});

it("refuses what is past a limit, and names the limit", { timeout: 2 * MOST_MS }, async () => {
  const { refusals, mostResidentBytes } = await capped("limits");
  const saying = (words: string) => [expect.stringContaining(words)];
  expect(refusals).toEqual({
    "a frame file": saying("the limit is 17,179,869,184"),
    "a rate": saying("the limit is 65,536"),
    "a line of strain": saying("the limit is 4,096"),
    "empty lines of strain": saying("the limit is 100,000"),
    samples: saying("the limit is 4,194,304"),
    "a table": saying("the limit is 268,435,456"),
    "an inflated table": saying("inflates past the size limit"),
    rows: saying("the limit is 2,000,000"),
    "a line of a table": saying("the limit is 1,048,576"),
    "nested JSON": saying("more than 2,000,000 lists"),
    "nested XML": saying("more than 100,000 tags"),
    "XML entities": saying('"&e9;" is not a time'),
    "XML flags": saying("the limit is 1,000."),
  });
  expect(mostResidentBytes).toBeLessThan(768 * MIB);
});
