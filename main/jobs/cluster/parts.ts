import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { faultOfPart, readPart } from "../../formats/cluster/part-file.ts";
import { jobRanges, LOG_FOLDER, submitCommand } from "../../formats/cluster/schedulers.ts";
import type { JobControls } from "../pool/job-list.ts";
import { type ClusterPlan, partsOf, type Stage, stagesOf } from "./plan-folder.ts";

const MOST_FAULTS_LISTED = 20;

/** Reads every part through. If any is not whole, the error names its job, and the command that makes it. */
export async function checkParts(plan: ClusterPlan, { report }: JobControls): Promise<void> {
  const parts = stagesOf(plan).flatMap(partsOf);
  const missing: number[] = [];
  const faults: { job: number; text: string }[] = [];
  for (const [done, part] of parts.entries()) {
    report({ stage: "Checking", done, total: parts.length });
    if (!existsSync(part.path)) {
      missing.push(part.job);
      continue;
    }
    const fault = await faultOfPart(part);
    if (fault) faults.push({ job: part.job, text: `${part.path}: ${fault}` });
  }
  const rising = (jobs: number[]) => [...new Set(jobs)].sort((a, b) => a - b);
  const again = rising([...missing, ...faults.map(({ job }) => job)]);
  if (again.length === 0) return;
  const named = (jobs: number[]) => `${jobs.length > 1 ? "jobs" : "job"} ${jobRanges(jobs)}`;
  const details = [
    ...(missing.length > 0
      ? [`Missing: ${named(rising(missing))}. The logs are in ${join(plan.folder, LOG_FOLDER)}.`]
      : []),
    ...faults.slice(0, MOST_FAULTS_LISTED).map(({ text }) => text),
    ...(faults.length > MOST_FAULTS_LISTED ? [`And ${faults.length - MOST_FAULTS_LISTED} more such parts.`] : []),
  ];
  throw new InputError(
    [
      `Nothing was merged: ${parts.length - missing.length - faults.length} of ${parts.length} parts are whole.`,
      ...details,
      `Unless still queued or running, resubmit ${named(again)}, and then merge again:`,
      `  ${submitCommand(plan.scheduler, plan.folder, again)}`,
    ].join("\n"),
  );
}

/** The results of the wanted tasks, in their order. Only those parts are read that hold any. */
export async function* resultsInParts<Result>(
  stage: Stage,
  isWanted: (task: number) => boolean,
): AsyncGenerator<Result, void> {
  for (const part of partsOf(stage)) {
    const wanted = Array.from({ length: part.count }, (_, i) => isWanted(part.first + i));
    if (!wanted.includes(true)) continue;
    let index = 0;
    for await (const record of readPart(part)) if (wanted[index++]) yield record as Result;
  }
}
