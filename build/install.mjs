// The checkout's own packages, and what it takes to be installed from a git URL.
import { createHash } from "node:crypto";
import fs, { existsSync, lstatSync, readFileSync, realpathSync, unlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isWindows, npm } from "./current-node.mjs";

export const root = join(dirname(fileURLToPath(import.meta.url)), "..");

/** @param {string} folder */
const stampOf = (folder) => join(folder, "node_modules/.flyby-installed");

/** @param {string} folder */
const lockHash = (folder) =>
  createHash("sha256")
    .update(readFileSync(join(folder, "package-lock.json")))
    .digest("hex");

/** @param {string} folder */
export function markInstalled(folder) {
  writeFileSync(stampOf(folder), lockHash(folder));
}

/** Installs what the folder's lock file names, unless that is done. @param {string} folder @param {string[]} flags */
export function install(folder, ...flags) {
  if (existsSync(stampOf(folder)) && readFileSync(stampOf(folder), "utf8") === lockHash(folder)) return;
  console.error("Installing packages (first start only)…");
  const ci = (/** @type {string[]} */ ...more) => npm(folder, ["ci", "--include=dev", ...flags, ...more]);
  // An npm that knows no allowScripts starts node-gyp for better-sqlite3, which builds nothing but needs Python and make.
  if (!ci() && (flags.includes("--ignore-scripts") || !ci("--ignore-scripts"))) {
    console.error("Installing packages failed. This step needs the npm registry once; after it Flyby works offline.");
    process.exit(1);
  }
  markInstalled(folder);
}

/** npm also runs `prepare` after installing the checkout's own packages, when nobody wants a build yet. */
export function isOwnInstall() {
  const { npm_command = "", npm_config_global, npm_config_local_prefix = "" } = process.env;
  return (
    ["ci", "install"].includes(npm_command) &&
    npm_config_global !== "true" &&
    existsSync(npm_config_local_prefix) &&
    realpathSync(npm_config_local_prefix) === realpathSync(root)
  );
}

/** @param {string} prefix */
const globalFolder = (prefix) => join(prefix, isWindows ? "" : "lib", "node_modules/flyby");

/**
 * `npm install --global GIT_URL` passes --global on to the install that prepares its temporary clone. That one puts a
 * link to the clone in place of the package and its dependencies, and the clone is then deleted (npm/cli#4148).
 * Removes such a link, and says whether there was one.
 */
export function removeLinkToClone() {
  const { _PACOTE_NO_PREPARE_: clones, npm_config_global_prefix: prefix } = process.env;
  if (!clones || !prefix) return false;
  const link = globalFolder(prefix);
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink() || realpathSync(link) !== realpathSync(root)) return false;
  unlinkSync(link);
  return true;
}

/**
 * Puts a real copy, with its dependencies, where the link was. The outer npm may still be unpacking the same files there,
 * so the copy is installed aside and laid over them, and nothing is deleted. The outer npm runs the install scripts.
 */
export function installGlobalCopy() {
  const aside = ".cache/global";
  if (npm(root, ["install", "--global=true", "--prefix", aside, "--install-links", "--ignore-scripts", "."])) {
    const [from, to] = [globalFolder(join(root, aside)), globalFolder(String(process.env.npm_config_global_prefix))];
    for (let tries = 3; tries > 0; tries--) {
      try {
        return fs.cpSync(from, to, { recursive: true, filter: (path) => basename(path) !== ".bin" });
      } catch (error) {
        console.error(String(error));
      }
    }
  }
  console.error("Flyby could not be installed globally from git. Run `npm pack GIT_URL` and install the tarball.");
  process.exit(1);
}
