import { useMutation, useQuery } from "@tanstack/react-query";
import type { TrainingInfo } from "../../main/api/model/types.ts";
import { answer, api, byId, queryClient } from "../common/api/client.ts";
import { Button } from "../common/controls/controls.tsx";
import { JobProgress, jobsQuery } from "../common/controls/JobProgress.tsx";
import { Row } from "../common/controls/layout.tsx";
import { Failure, Notice } from "../common/controls/states.tsx";
import { trainingQuery } from "./queries.ts";

const ELSEWHERE = { done: 0, total: 0, secondsLeft: null, stage: "Training, in another Flyby" };
const ENDINGS = { cancelled: "was cancelled", interrupted: "was interrupted", failed: "failed" };

/** The training or scoring that is under way, or the training that stopped short. */
export function WorkStatus({ training, onResume }: { training?: TrainingInfo | null; onResume: () => void }) {
  const scoring = useQuery(jobsQuery).data?.find(({ kind, status }) => kind === "score" && status === "running");
  const stop = useMutation({
    mutationFn: (request: () => Promise<unknown>) => request(),
    onSuccess: () => queryClient.invalidateQueries(trainingQuery),
  });
  return (
    <>
      <Failure of={stop} />
      {scoring && (
        <JobProgress
          label="Scoring"
          job={scoring}
          onCancel={() => stop.mutate(() => answer(api.jobs[":id"].cancel.$post(byId(scoring.id))))}
        />
      )}
      {training?.status === "running" && (
        <JobProgress
          label="Training"
          job={training.job ?? ELSEWHERE}
          onCancel={() => stop.mutate(() => answer(api.training.cancel.$post()))}
        />
      )}
      {training && training.status !== "running" && (
        <Notice tone={training.status === "failed" ? "danger" : "warning"}>
          <Row>
            <span>
              The training on run {training.runId} {ENDINGS[training.status]}, and the old {training.learns} stands.{" "}
              {training.error}
            </span>
            <Button onClick={onResume}>Resume</Button>
            <Button onClick={() => stop.mutate(() => answer(api.training.$delete()))}>Discard</Button>
          </Row>
        </Notice>
      )}
    </>
  );
}
