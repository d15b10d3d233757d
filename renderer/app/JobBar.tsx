import { useMutation } from "@tanstack/react-query";
import { CircleAlert, CircleCheck, CircleSlash, Square, X } from "lucide-react";
import type { JobInfo } from "../../main/api/types.ts";
import { answer, api, byId, queryClient } from "../common/api/client.ts";
import { useConnection } from "../common/api/connection.ts";
import { Button, Progress } from "../common/controls/controls.tsx";
import { jobsQuery, progressText } from "../common/controls/JobProgress.tsx";
import styles from "./JobBar.module.css";
import { useJobs } from "./use-jobs.ts";

/** By a job's kind: its name, and the view that has its outcome. */
const KINDS: Record<string, { name: string; view: string; isOfRun?: true }> = {
  analyse: { name: "Analysis", view: "result" },
  search: { name: "Search", view: "runs", isOfRun: true },
  inject: { name: "Injection set", view: "sensitivity", isOfRun: true },
  train: { name: "Training", view: "model" },
  score: { name: "Scoring", view: "model" },
  fetch: { name: "Download", view: "data" },
  simulate: { name: "Simulation", view: "data" },
};

const ENDINGS = {
  finished: { icon: CircleCheck, tone: "good", text: "is done." },
  cancelled: { icon: CircleSlash, tone: "muted", text: "was stopped." },
  failed: { icon: CircleAlert, tone: "danger", text: "failed:" },
};

function JobName({ job: { kind, runId } }: { job: JobInfo }) {
  const known = KINDS[kind];
  const name = `${known?.name ?? "Work"}${runId === null ? "" : ` on run ${runId}`}`;
  if (!known) return <b>{name}</b>;
  return <a href={`#/${known.view}${known.isOfRun && runId !== null ? `/${runId}` : ""}`}>{name}</a>;
}

function Running({ job }: { job: JobInfo }) {
  const stop = useMutation({
    mutationFn: () => answer(api.jobs[":id"].cancel.$post(byId(job.id))),
    onSuccess: () => queryClient.invalidateQueries(jobsQuery),
  });
  return (
    <div>
      <JobName job={job} />
      <Progress label="Work done" done={job.done} total={job.total} />
      <span>{[progressText(job), job.stage, stop.error?.message].filter(Boolean).join(" · ")}</span>
      <Button look="quiet" icon={Square} disabled={stop.isPending} onClick={() => stop.mutate()}>
        {stop.isPending ? "Stopping…" : "Stop"}
      </Button>
    </div>
  );
}

function Ended({ job, onDismiss }: { job: JobInfo; onDismiss: () => void }) {
  if (job.status === "running") return null;
  const { icon: Icon, tone, text } = ENDINGS[job.status];
  return (
    <div>
      <Icon size={14} color={`var(--${tone})`} aria-hidden />
      <p>
        <JobName job={job} /> {text} {job.error}
      </p>
      <Button look="quiet" icon={X} aria-label="Hide this line" onClick={onDismiss} />
    </div>
  );
}

/** Long work, at the foot of every view. */
export function JobBar() {
  const { running, ended, dismiss } = useJobs();
  const isConnected = useConnection() === "connected";
  return (
    <aside className={styles.jobs} aria-label="Work in progress">
      <section aria-live="polite">
        {ended.map((job) => (
          <Ended key={job.id} job={job} onDismiss={() => dismiss(job)} />
        ))}
      </section>
      <section>{isConnected && running.map((job) => <Running key={job.id} job={job} />)}</section>
    </aside>
  );
}
