// Stands in for an HTCondor node that shares no file system with the plan.
import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";

/** By the names of HTCondor's job attributes. */
export type JobAd = Record<"Iwd" | "Cmd" | "Args" | "TransferInput" | "TransferOutput", string>;

/** What the real condor_submit makes of a submit file. It needs no pool. */
export function dryRun(submitFile: string, ...settings: string[]): (JobAd & Record<string, string>)[] {
  const { status, stdout, stderr } = spawnSync("condor_submit", ["-dry-run", "-", ...settings, submitFile], {
    env: { ...process.env, CONDOR_CONFIG: "ONLY_ENV" },
    encoding: "utf8",
  });
  if (status !== 0 || /warning/i.test(stderr)) throw new Error(stderr);
  const attributesIn = (text: string) =>
    [...text.matchAll(/^(\w+) ?= ?("?)(.*)\2$/gm)].map(([, name, , value]) => [name, value!.replaceAll('\\"', '"')]);
  // Each job lists only how it differs from the first.
  const ads = stdout.split("\n.\n").filter((text) => /^ProcId/m.test(text));
  return ads.map((ad) => Object.fromEntries([...attributesIn(ads[0]!), ...attributesIn(ad)]));
}

/** The same without HTCondor, as far as Flyby's submit files go. */
export function adOfJob(folder: string, job: number): JobAd {
  const text = readFileSync(join(folder, "search.sub"), "utf8").replaceAll("$(job)", String(job));
  const value = (name: string): string =>
    name === "DOLLAR"
      ? "$"
      : new RegExp(`^${name} = (.*)`, "m").exec(text)![1]!.replace(/\$\(([\w.]+)\)/g, (_, inner) => value(inner));
  return {
    ...{ Iwd: value("initialdir"), Cmd: value("executable"), Args: value("arguments") },
    ...{ TransferInput: value("transfer_input_files"), TransferOutput: value("transfer_output_files") },
  };
}

/** In an empty folder, with copies that have new times, and next to no environment. */
export function runTransferred(
  { Iwd, Cmd, Args, TransferInput, TransferOutput }: JobAd,
  sandbox: string,
  onArrival = () => {},
) {
  for (const name of [Cmd, ...TransferInput.split(",")])
    copyFileSync(resolve(Iwd, name), join(sandbox, basename(name)));
  onArrival();
  const outcome = spawnSync(join(sandbox, basename(Cmd)), [Args], { cwd: sandbox, env: {}, encoding: "utf8" });
  cpSync(join(sandbox, TransferOutput), join(Iwd, TransferOutput), { recursive: true });
  return outcome;
}
