import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "../../core/input-error.ts";
import { shellWord } from "../formats/shell-word.ts";

/** With the Node that runs Flyby, and its own headers where it has them, so that nothing is downloaded. */
function buildCommand(): string {
  const folder = dirname(createRequire(import.meta.url).resolve("better-sqlite3/package.json"));
  const bin = dirname(process.execPath);
  const hasHeaders = existsSync(join(bin, "../include/node/node_api.h"));
  const headers = hasHeaders ? `npm_package_config_node_gyp_nodedir=${shellWord(dirname(bin))} ` : "";
  return `cd ${shellWord(folder)} && PATH=${shellWord(bin)}:"$PATH" ${headers}npm run build-release`;
}

/** What the user can do when the system's loader refuses better-sqlite3's binary. Undefined for any other error. */
export function explainSqliteBinary(error: unknown): InputError | undefined {
  const [code, message] = [(error as NodeJS.ErrnoException | null)?.code, messageOf(error)];
  if (!["ERR_DLOPEN_FAILED", "MODULE_NOT_FOUND"].includes(code ?? "") || !/better.sqlite3/.test(message)) return;
  const cause = /GLIBC/.test(message)
    ? "SQLite, which keeps Flyby's workspaces, comes built for glibc 2.34 and GCC 11's libstdc++ or later (Rocky 9, " +
      "Ubuntu 22.04, Debian 12), and this system is older."
    : `SQLite, which keeps Flyby's workspaces, does not load on this system (${message.split("\n")[0]}).`;
  if (process.versions.electron && import.meta.dirname.includes(".asar"))
    return new InputError(`${cause} Install Flyby with npm instead, where it can be built.`);
  return new InputError(
    [
      cause,
      "Build it here, once. That takes a few minutes, GCC 11 or later, make, and Python 3.9 or later:",
      `  ${buildCommand()}`,
      "On Rocky, Alma or RHEL 8, first get those:",
      "  sudo dnf install gcc-toolset-13-gcc-c++ make python3.12",
      "  . /opt/rh/gcc-toolset-13/enable && export NODE_GYP_FORCE_PYTHON=python3.12",
    ].join("\n"),
  );
}
