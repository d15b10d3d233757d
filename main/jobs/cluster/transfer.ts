// For nodes that share no file system with the plan: what is sent to a job, and how the job finds its strain there.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { SENT, type Transfer } from "../../formats/cluster/schedulers.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import type { StrainFile } from "../../formats/strain-files.ts";
import { neededPackages } from "../../installation/packages.ts";
import { installedPath } from "../../installation/paths.ts";
import type { ChunkTask } from "../strain/search-plan.ts";

export const TRANSFER_FOLDER = "transfer";
const STRAIN_LIST = "strain.json";
const OWN_FILES = ["package.json", "dist/main", "migrations", "models"];
/** Most of the packages' size, and nothing that a job loads. It opens no workspace, so it needs no SQLite. */
const LEFT_OUT = [
  ...["*.map", "*.d.ts", "*.md", "*/better-sqlite3/prebuilds", "*/better-sqlite3/deps", "*/better-sqlite3/build"],
  ...["*/h5wasm/dist/esm", "*/h5wasm/dist/iife", "*/@tensorflow/*/dist/*/*", "*.min.js", "*.fesm.js", "*.es2017.js"],
];
const FINGERPRINT = { slices: 8, bytes: 4096 };

/** By the file's path on the submitting machine. */
type StrainList = Record<string, { name: string; fingerprint: string }>;

/** A transfer does not keep a file's time, so slices of its bytes say whether it is the one that was planned. */
function fingerprintOf(path: string): string {
  const [file, slice] = [fs.openSync(path, "r"), Buffer.alloc(FINGERPRINT.bytes)];
  try {
    const { size } = fs.fstatSync(file);
    const hash = createHash("sha256").update(String(size));
    for (let i = 0; i < FINGERPRINT.slices; i++) {
      const length = fs.readSync(file, slice, 0, slice.length, Math.floor((i * size) / FINGERPRINT.slices));
      hash.update(slice.subarray(0, length));
    }
    return hash.digest("hex").slice(0, 32);
  } finally {
    fs.closeSync(file);
  }
}

function link(target: string, path: string): void {
  if (fs.existsSync(path) && fs.realpathSync(path) === fs.realpathSync(target)) return;
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.rmSync(path, { force: true });
  fs.symlinkSync(target, path);
}

function packProgram(path: string): void {
  const staging = fs.mkdtempSync(`${path}.unfinished-`);
  try {
    for (const name of OWN_FILES) link(installedPath(name), join(staging, "flyby", name));
    for (const [name, folder] of neededPackages()) link(folder, join(staging, "flyby/node_modules", name));
    const args = ["-chf", "packed", ...LEFT_OUT.map((pattern) => `--exclude=${pattern}`), "flyby"];
    const { status, stderr, error } = spawnSync("tar", args, { cwd: staging, encoding: "utf8" });
    if (status !== 0)
      throw new InputError(`tar could not pack Flyby for the nodes (${error?.message ?? stderr.trim()}).`);
    fs.renameSync(join(staging, "packed"), path);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

export const pathsIn = (tasks: readonly ChunkTask[]) => [
  ...new Set(tasks.flatMap(({ files }) => Object.values(files).flatMap((own) => own.map(({ path }) => path)))),
];

/**
 * Node and the strain are linked, not copied. The links' plain names also get round the commas and equal names that
 * a list of files to transfer cannot hold. `planFiles` are in the folder already.
 */
export function prepareTransfer(folder: string, planFiles: string[], strainOfJobs: string[][]): Transfer {
  const inFolder = (name: string) => join(folder, TRANSFER_FOLDER, name);
  const list: StrainList = {};
  try {
    link(process.execPath, inFolder(SENT.node));
    packProgram(inFolder(SENT.program));
    for (const [index, path] of [...new Set(strainOfJobs.flat())].entries()) {
      list[path] = { name: `strain-${index}`, fingerprint: fingerprintOf(path) };
      link(path, inFolder(list[path].name));
    }
    fs.writeFileSync(inFolder(STRAIN_LIST), JSON.stringify(list));
  } catch (error) {
    throw new InputError(`${(error as NodeJS.ErrnoException).path ?? folder}: ${fileErrorCause(error)}`);
  }
  const sent = (name: string) => `${TRANSFER_FOLDER}/${name}`;
  const bytesOf = (names: string[]) => names.reduce((sum, name) => sum + fs.statSync(join(folder, name)).size, 0);
  const common = [...planFiles, ...[SENT.node, SENT.program, STRAIN_LIST].map(sent)];
  const ofJobs = strainOfJobs.map((paths) => paths.map((path) => sent(list[path]!.name)));
  // The program counts twice, as it is unpacked.
  return { common, ofJobs, mostBytes: bytesOf([...common, sent(SENT.program)]) + Math.max(...ofJobs.map(bytesOf)) };
}

/** On a node: gives a task that reads the copies in `folder`. They take their old names, which results quote. */
export function readingCopiesIn(folder: string): (task: ChunkTask) => ChunkTask {
  const list: StrainList = JSON.parse(fs.readFileSync(join(folder, STRAIN_LIST), "utf8"));
  const copies = new Map<string, Pick<StrainFile, "path" | "modifiedMs">>();
  const copyOf = (original: string) => {
    const { name = "", fingerprint } = list[original] ?? {};
    const [arrived, path] = [join(folder, name), join(folder, "strain", name, basename(original))];
    if (!name || !fs.existsSync(arrived)) throw new InputError(`${original}: it was not transferred to this job.`);
    if (fingerprintOf(arrived) !== fingerprint)
      throw new InputError(`${original}: the file has changed since it was planned.`);
    link(arrived, path);
    return { path, modifiedMs: Math.floor(fs.statSync(path).mtimeMs) };
  };
  const moved = (file: StrainFile) => {
    if (!copies.has(file.path)) copies.set(file.path, copyOf(file.path));
    return { ...file, ...copies.get(file.path) };
  };
  return (task) => ({
    ...task,
    files: Object.fromEntries(Object.entries(task.files).map(([detector, own]) => [detector, own.map(moved)])),
  });
}
