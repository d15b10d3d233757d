import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { shellWord } from "../../formats/shell-word.ts";
import { installedPath } from "../../installation/paths.ts";
import { warn } from "./output.ts";

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** A failure this soon is a failure to start, which a browser can stand in for. */
const START_MS = 10_000;
const SANDBOX_FAILURE = /SUID sandbox helper|No usable sandbox|Failed to move to new namespace|credentials\.cc/;

/** `electronFolder` is that of its npm package. */
export type Desktop = { env: NodeJS.ProcessEnv; isRoot: boolean; electronFolder?: string; say(text: string): void };

function thisDesktop(): Desktop {
  const desktop = { env: process.env, isRoot: process.platform === "linux" && process.getuid?.() === 0, say: warn };
  try {
    return { ...desktop, electronFolder: dirname(createRequire(import.meta.url).resolve("electron/package.json")) };
  } catch {
    return desktop;
  }
}

function binaryIn(folder: string): string | undefined {
  const pointer = join(folder, "path.txt");
  const binary = existsSync(pointer) ? join(folder, "dist", readFileSync(pointer, "utf8")) : undefined;
  return binary && existsSync(binary) ? binary : undefined;
}

/** The package holds no binary, and fetches one into its own folder. If it cannot, says how to, and gives the reason. */
function fetchBinary(folder: string, { env, say }: Desktop): string | null {
  const installer = join(folder, "install.js");
  const command = [process.execPath, installer].map(shellWord).join(" ");
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    say(`For the desktop window, have the owner of ${folder} fetch Electron, once:\n  sudo ${command}`);
    return "Electron's binary is missing, and this user may not write where it belongs";
  }
  say("Fetching Electron (first start only)…");
  const { stderr, error } = spawnSync(process.execPath, [installer], {
    env: { NODE_USE_ENV_PROXY: "1", ...env },
    encoding: "utf8",
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  if (binaryIn(folder)) return null;
  say(`For the desktop window, run this where GitHub, or the ELECTRON_MIRROR that you set, is in reach:\n  ${command}`);
  return `Electron could not be fetched (${error?.message ?? /^\w*Error: (.*)/m.exec(stderr)?.[1] ?? "no cause given"})`;
}

/** From what Electron printed. Says how to mend it where that is known. */
function failureOf(binary: string, printed: string, { say }: Desktop): string {
  if (SANDBOX_FAILURE.test(printed)) {
    const helper = shellWord(join(dirname(binary), "chrome-sandbox"));
    say(
      "This system lets Electron set up its sandbox only through a helper that belongs to root, as Ubuntu does from " +
        "24.04 on. Flyby never runs without the sandbox. For the desktop window, run this once:\n" +
        `  sudo chown root:root ${helper} && sudo chmod 4755 ${helper}\n` +
        `Another way is in ${installedPath("docs/install.md")}.`,
    );
    return "Electron cannot set up its sandbox";
  }
  const lack = /loading shared libraries: ([^:\s]+)|version `(\S+)' not found/.exec(printed);
  return lack ? `Electron needs ${lack[1] ?? lack[2]}, which this system lacks` : "Electron did not start";
}

/** Shows the Electron window until it is closed. If it cannot be shown, gives the reason. */
export async function showDesktopWindow(
  workspacePath: string,
  route?: string,
  desktop = thisDesktop(),
): Promise<string | null> {
  const { ELECTRON_RUN_AS_NODE: _node, ELECTRON_DISABLE_SANDBOX: _sandbox, ...env } = desktop.env;
  const { electronFolder: folder, isRoot, say } = desktop;
  if (process.platform === "linux" && !env.DISPLAY && !env.WAYLAND_DISPLAY) return "There is no display";
  if (isRoot) {
    say("For the desktop window, start Flyby as an ordinary user. It never runs without Electron's sandbox.");
    return "Electron has no sandbox for root";
  }
  if (!folder) {
    say("For the desktop window, install Flyby again on Node 22.12 or later, with its optional packages.");
    return "Electron is not installed";
  }
  const obstacle = binaryIn(folder) ? null : fetchBinary(folder, desktop);
  if (obstacle) return obstacle;
  const binary = binaryIn(folder)!;
  const args = [
    // Given the folder, Electron takes the name, and with it the user-data folder and the lock, from package.json.
    installedPath("."),
    `--workspace=${workspacePath}`,
    ...(route ? [`--route=${route}`] : []),
  ];
  const startedMs = performance.now();
  const child = spawn(binary, args, { stdio: ["ignore", 2, "pipe"], env });
  let printed = "";
  child.stderr!.on("data", (text) => {
    printed = `${printed}${text}`.slice(-10_000);
    // Chromium's own words on the sandbox advise switching it off.
    if (!SANDBOX_FAILURE.test(printed)) process.stderr.write(text);
  });
  const [status] = await once(child, "close").catch(() => [1]);
  // Writing a core dump can outlast START_MS.
  const isEarly = performance.now() - startedMs < START_MS || SANDBOX_FAILURE.test(printed);
  return status !== 0 && isEarly ? failureOf(binary, printed, desktop) : null;
}
