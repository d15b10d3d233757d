import { readPlan } from "../../jobs/cluster/plan-folder.ts";
import { type JobOrder, type JobOutcome, runJob } from "../../jobs/cluster/run-job.ts";
import { type Job, JobList } from "../../jobs/pool/job-list.ts";

/** What a node of the cluster does. It takes no session, since no workspace is shared among machines. */
export function startClusterJob(folder: string, order: JobOrder): Job<JobOutcome> {
  const plan = readPlan(folder);
  return new JobList().start("cluster", null, (controls) => runJob(plan, order, controls));
}
