import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildStale, presentFolders } from "./build.ts";
import { install, root } from "./install.mjs";

const [task = "", ...args] = process.argv.slice(2);
const DESKTOP = join(root, "build/desktop");

/** Runs a package's command from the project's root, and stops here if it fails. */
function tool(packageName: string, command: string, ...toolArgs: string[]): void {
  const folder = join(packageName === "electron-builder" ? DESKTOP : root, "node_modules", packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as { bin: Record<string, string> };
  const script = join(folder, bin[command] ?? command);
  const { status } = spawnSync(process.execPath, [script, ...toolArgs], { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a program in this process, from where the user stands: npm has moved to the project's root. */
async function program(path: string, programArgs: string[]): Promise<void> {
  process.chdir(process.env.INIT_CWD ?? process.cwd());
  process.argv = [process.execPath, path, ...programArgs];
  await import(pathToFileURL(path).href);
}

const tasks: Record<string, () => Promise<void>> = {
  build: () => buildStale(),
  prepare: () => buildStale(),
  async package() {
    install(DESKTOP, "--ignore-scripts");
    await buildStale();
    const config = join(DESKTOP, "electron-builder.yml");
    tool("electron-builder", "electron-builder", "--config", config, "--publish", "never", ...args);
  },
  async "package:check"() {
    install(DESKTOP, "--ignore-scripts");
    await buildStale();
    tool("vitest", "vitest", "run", "test/build/desktop.test.ts", ...args);
  },
  async flyby() {
    await buildStale();
    await program(join(root, "dist/main/cli.js"), args);
  },
  async test() {
    await buildStale();
    tool("vitest", "vitest", "run", ...args);
  },
  async lint() {
    await buildStale(["kernels"]);
    tool("@biomejs/biome", "biome", "ci", "--error-on-warnings", ...args);
    const folders = presentFolders(["core", "plots", "main", "renderer"]);
    tool("dependency-cruiser", "depcruise", "--config", "build/import-rules.mjs", ...folders);
  },
  format: async () => tool("@biomejs/biome", "biome", "check", "--write", ...args),
  async typecheck() {
    await buildStale(["kernels"]);
    for (const project of ["core", "main", "renderer", "build"]) tool("typescript", "tsc", "--project", project);
  },
  async bench() {
    await buildStale();
    await program(join(root, "test/bench/run.ts"), args);
  },
  async pictures() {
    await buildStale();
    await program(join(root, "build/pictures.ts"), args);
  },
  async script() {
    await buildStale(["kernels", "main"]);
    await program(resolve(root, args[0] ?? ""), args.slice(1));
  },
};

const run = tasks[task];
if (!run) throw new Error(`No task "${task}". There are: ${Object.keys(tasks).join(", ")}.`);
await run();
