import { defineConfig } from "vitest/config";
import { SlowFirst } from "./test/support/slow-first.ts";

/** These send or expect POSIX signals, or need a POSIX shell. */
const NOT_ON_WINDOWS = ["nothing-lost", "fetch-command", "classifier-training"];
const PROXY_SETTINGS = ["https_proxy", "http_proxy", "no_proxy"];

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: process.platform === "win32" ? NOT_ON_WINDOWS.map((name) => `**/${name}.test.ts`) : [],
    globalSetup: "test/support/unpack-browser.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    sequence: { sequencer: SlowFirst },
    // The servers that tests start are not behind this machine's proxy.
    env: Object.fromEntries(PROXY_SETTINGS.flatMap((name) => [name, name.toUpperCase()]).map((name) => [name, ""])),
    // Node runs the TypeScript itself: imports stay plain bindings, and numerical loops keep their speed.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
