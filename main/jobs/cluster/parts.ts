import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { faultOfPart, readPart } from "../../formats/cluster/part-file.ts";
import { jobRanges, LOG_FOLDER, submitCommand } from "../../formats/cluster/schedulers.ts";
import type { JobControls } from "../pool/job-list.ts";
import { type ClusterPlan, partsOf } from "./plan-folder.ts";

const MOST_FAULTS_LISTED = 20;

/** Reads every part through. If any is not whole, the error names its job, and the command that makes it. */
export async function checkParts(plan: ClusterPlan, { report }: JobControls): Promise<void> {
  const parts = partsOf(plan);
  const missing: number[] = [];
  const faults = new Map<number, string>();
  for (const part of parts) {
    report({ stage: "Checking", done: part.job, total: parts.length });
    if (!existsSync(part.path)) {
      missing.push(part.job);
      continue;
    }
    const fault = await faultOfPart(part);
    if (fault) faults.set(part.job, `${part.path}: ${fault}`);
  }
  const again = [...missing, ...faults.keys()].sort((a, b) => a - b);
  if (again.length === 0) return;
  const named = (jobs: number[]) => `${jobs.length > 1 ? "jobs" : "job"} ${jobRanges(jobs)}`;
  const details = [
    ...(missing.length > 0 ? [`Missing: ${named(missing)}. The logs are in ${join(plan.folder, LOG_FOLDER)}.`] : []),
    ...[...faults.values()].slice(0, MOST_FAULTS_LISTED),
    ...(faults.size > MOST_FAULTS_LISTED ? [`And ${faults.size - MOST_FAULTS_LISTED} more such parts.`] : []),
  ];
  throw new InputError(
    [
      `Nothing was merged: ${parts.length - again.length} of ${parts.length} parts are whole.`,
      ...details,
      `Unless still queued or running, resubmit ${named(again)}, and then merge again:`,
      `  ${submitCommand(plan.scheduler, plan.folder, again)}`,
    ].join("\n"),
  );
}

/** The results of the wanted tasks, in their order. Only those parts are read that hold any. */
export async function* resultsInParts<Result>(
  plan: ClusterPlan,
  isWanted: (task: number) => boolean,
): AsyncGenerator<Result, void> {
  for (const part of partsOf(plan)) {
    const wanted = Array.from({ length: part.count }, (_, i) => isWanted(part.first + i));
    if (!wanted.includes(true)) continue;
    let index = 0;
    for await (const record of readPart(part)) if (wanted[index++]) yield record as Result;
  }
}
