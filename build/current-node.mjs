// Hands over to a current Node when this one is too old. It must load on Node 12.22, as must all that starts before
// it, so it has no dependencies, no top-level await, and no `??` or `?.`.
import { spawn, spawnSync } from "node:child_process";
import fs, { existsSync, mkdirSync, mkdtempSync, renameSync } from "node:fs";
import modules from "node:module";
import { constants } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { isatty } from "node:tty";

export const isWindows = process.platform === "win32";

/** better-sqlite3 crashes before Node 22, and the build scripts are TypeScript, which runs from 22.18. */
export function nodeIsCurrent() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  return major >= 24 || (major === 22 && minor >= 18);
}

/** Stands for a top-level `await import`: a program that never finishes must not exit with 0. @param {string} path */
export async function runProgram(path) {
  const unfinished = () => {
    console.error("Flyby stopped before its work was finished.");
    process.exitCode = 13;
  };
  process.once("beforeExit", unfinished);
  await import(new URL(path, import.meta.url).href);
  process.off("beforeExit", unfinished);
}

/**
 * Keeps compiled code between starts, for this process and its threads and children. A folder that cannot be written
 * is passed over. @param {string} folder
 */
export function cacheCompiledCode(folder) {
  const { directory } = modules.enableCompileCache(process.env.NODE_COMPILE_CACHE || folder);
  if (directory && !process.env.NODE_COMPILE_CACHE) process.env.NODE_COMPILE_CACHE = folder;
}

/** Runs npm in a folder, and says whether it succeeded. @param {string} folder @param {string[]} args */
export function npm(folder, args) {
  // Inside an npm script, the outer npm's flags arrive through the environment.
  const own = ["--global=false", "--location=project", "--dry-run=false", "--json=false"];
  const words = ["npm", ...own, "--no-audit", "--no-fund", "--loglevel=error", ...args];
  // npm is a batch file on Windows. Standard output is kept for the task itself: it may be JSON.
  const [program = "", ...rest] = isWindows ? [words.join(" ")] : words;
  return spawnSync(program, rest, { cwd: folder, stdio: ["ignore", 2, 2], shell: isWindows }).status === 0;
}

/** @param {string} cause @returns {never} */
function giveUp(cause) {
  console.error(`Flyby needs Node 24 (or 22 from 22.18 on), and this is Node ${process.versions.node}. ${cause}`);
  console.error("Install a current Node (https://nodejs.org), put it first on the PATH, and run Flyby again.");
  process.exit(1);
}

/** The folder appears whole or not at all, even if two Flybys start together. @param {string} folder @param {string} name */
function fetchNode(folder, name) {
  console.error(`Node ${process.versions.node} is too old: taking Node 24 from npm into ${folder} (first start only)…`);
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, "unfinished-"));
  try {
    if (npm(staging, ["install", "--prefix", ".", "--fetch-retries=0", `${name}@24`]))
      renameSync(join(staging, "node_modules", name), join(folder, name));
  } finally {
    (fs.rmSync || fs.rmdirSync)(staging, { recursive: true, force: true });
  }
}

/** Runs this program again on the Node kept in `folder`, passing signals down and the exit status up. @param {string} folder */
export function relaunchOnCurrentNode(folder) {
  const system = isWindows ? "win" : process.platform;
  const name = `node-${system === "darwin" && process.arch === "arm64" ? "bin-" : ""}${system}-${process.arch}`;
  const node = join(folder, name, "bin", isWindows ? "node.exe" : "node");
  let cause = "npm could not fetch one.";
  try {
    if (!existsSync(node)) fetchNode(folder, name);
  } catch (error) {
    cause = `None can be kept in ${folder} (${/** @type {NodeJS.ErrnoException} */ (error).code}).`;
  }
  if (!existsSync(node)) giveUp(cause);

  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };
  const child = spawn(node, process.argv.slice(1), { stdio: "inherit", env });
  for (const signal of /** @type {const} */ (["SIGTERM", "SIGHUP"])) process.on(signal, () => child.kill(signal));
  // A terminal sends Ctrl+C to both processes, and a second one would cut the child's orderly stop short.
  process.on("SIGINT", () => isatty(0) || child.kill("SIGINT"));
  child.on("error", () => giveUp(`${node} does not start.`));
  child.on("exit", (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : Number(code)));
}
