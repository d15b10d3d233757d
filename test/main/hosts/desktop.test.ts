// A shell script stands in for Electron's binary, and prints what Chromium and the loader print.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { type Desktop, showDesktopWindow } from "../../../main/hosts/cli/desktop.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();

function electronThat(script: string): string {
  const folder = scratch();
  mkdirSync(join(folder, "dist"));
  writeFileSync(join(folder, "path.txt"), "electron");
  const record = `echo "$* $ELECTRON_DISABLE_SANDBOX" >> '${folder}/starts'`;
  writeFileSync(join(folder, "dist/electron"), `#!/bin/sh\n${record}\n${script}\n`, { mode: 0o755 });
  return folder;
}

async function show(electronFolder: string | undefined, more: Partial<Desktop> = {}) {
  const said: string[] = [];
  const env = { DISPLAY: ":9", ELECTRON_DISABLE_SANDBOX: "sandbox-off" };
  const desktop = { env, isRoot: false, electronFolder, say: (text: string) => said.push(text), ...more };
  return { obstacle: await showDesktopWindow("/data/w.flyby", "/result", desktop), advice: said.join("\n") };
}

describe.runIf(process.platform === "linux")("starting Electron", () => {
  it("passes the workspace and the view", async () => {
    const folder = electronThat("exit 0");
    expect(await show(folder)).toEqual({ obstacle: null, advice: "" });
    expect(readFileSync(join(folder, "starts"), "utf8")).toContain("--workspace=/data/w.flyby --route=/result");
  });

  it.for([
    "FATAL:setuid_sandbox_host.cc:166] The SUID sandbox helper binary was found, but is not configured correctly.",
    "FATAL:zygote_host_impl_linux.cc:128] No usable sandbox!",
  ])("says how to mend the sandbox, and never tries without it: %s", async (words) => {
    const folder = electronThat(`echo '${words}' >&2; exit 133`);
    const { obstacle, advice } = await show(folder);
    expect(obstacle).toBe("Electron cannot set up its sandbox");
    expect(advice).toContain(`sudo chmod 4755 ${folder}/dist/chrome-sandbox`);
    expect(readFileSync(join(folder, "starts"), "utf8")).toMatch(/^[^\n]*--route=\/result \n$/);
  });

  it("does not start it as root", async () => {
    const folder = electronThat("exit 0");
    const { obstacle, advice } = await show(folder, { isRoot: true });
    expect([obstacle, advice]).toEqual([expect.stringContaining("root"), expect.stringContaining("ordinary user")]);
    expect(existsSync(join(folder, "starts"))).toBe(false);
  });

  it("names a library that the system lacks", async () => {
    const folder = electronThat("echo 'electron: error while loading shared libraries: libnss3.so: no' >&2; exit 127");
    expect((await show(folder)).obstacle).toBe("Electron needs libnss3.so, which this system lacks");
  });

  it("says why the binary was not fetched, and how to fetch it", async () => {
    const folder = scratch();
    writeFileSync(join(folder, "install.js"), 'console.error("TypeError: fetch failed"); process.exit(1);');
    expect(await show(folder)).toEqual({
      obstacle: "Electron could not be fetched (fetch failed)",
      advice: expect.stringContaining(`${process.execPath} ${folder}/install.js`),
    });
    // Root may write anywhere, but not in a folder that is not there.
    expect(await show(join(folder, "of-root"))).toEqual({
      obstacle: expect.stringContaining("may not write"),
      advice: expect.stringContaining(`sudo ${process.execPath} ${folder}/of-root/install.js`),
    });
    expect((await show(undefined)).obstacle).toBe("Electron is not installed");
  });
});
