import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { useScratchFolders } from "../../support/scratch.ts";

const CLI = join(import.meta.dirname, "../../../dist/main/cli.js");
/** What the loader of glibc 2.28 answers. */
const AS_ROCKY_8 = `process.dlopen = (_module, path) => {
  const message = "/lib64/libm.so.6: version \`GLIBC_2.29' not found (required by " + path + ")";
  throw Object.assign(new Error(message), { code: "ERR_DLOPEN_FAILED" });
};`;
const scratch = useScratchFolders();

it("says what SQLite needs on an old glibc, and how to build it there", () => {
  const cwd = scratch();
  const args = ["--import", `data:text/javascript,${encodeURIComponent(AS_ROCKY_8)}`, CLI, "serve"];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 60_000 });
  expect(stderr).toMatch(/^SQLite.*glibc 2\.34.*\n.*\n {2}cd .*better-sqlite3.* npm run build-release\n/);
  expect(stderr).not.toMatch(/not found|\n\s+at /);
  expect([status, readdirSync(cwd)]).toEqual([1, []]);
});
