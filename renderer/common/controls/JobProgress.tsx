import { queryOptions } from "@tanstack/react-query";
import { Square } from "lucide-react";
import type { JobInfo } from "../../../main/api/types.ts";
import { answer, api } from "../api/client.ts";
import { MOST_SILENCE_MS } from "../api/connection.ts";
import { formatDuration } from "../format.ts";
import { Button, Progress } from "./controls.tsx";
import styles from "./JobProgress.module.css";

const POLL_MS = 500;
const IDLE_POLL_MS = 1500;

/** This window's jobs. It is read again and again, which is also how a lost connection is noticed. */
export const jobsQuery = queryOptions({
  queryKey: ["jobs"],
  queryFn: (): Promise<JobInfo[]> =>
    answer(api.jobs.$get({}, { init: { signal: AbortSignal.timeout(MOST_SILENCE_MS) } })),
  refetchInterval: ({ state }) => (state.data?.some((job) => job.status === "running") ? POLL_MS : IDLE_POLL_MS),
});

type Props = {
  /** What is being done, unless the job names its stage. */
  label: string;
  job: Pick<JobInfo, "done" | "total" | "stage" | "secondsLeft">;
  onCancel?: () => void;
};

export function progressText({ done, total, secondsLeft }: Props["job"]): string {
  const left = secondsLeft === null ? "" : ` · ${formatDuration(Math.ceil(secondsLeft))} left`;
  return total > 0 ? `${Math.floor((100 * done) / total)}%${left}` : "Starting…";
}

/** Long work on one line: its stage, a bar, the time left and Cancel. */
export function JobProgress({ label, job: { done, total, stage, secondsLeft }, onCancel }: Props) {
  return (
    <div className={styles.job}>
      <b>{stage ?? label}</b>
      <Progress label={stage ?? label} done={done} total={total} />
      <span>{progressText({ done, total, secondsLeft })}</span>
      {onCancel && (
        <Button icon={Square} onClick={onCancel}>
          Cancel
        </Button>
      )}
    </div>
  );
}
