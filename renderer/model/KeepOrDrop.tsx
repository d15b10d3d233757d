import { useMutation } from "@tanstack/react-query";
import type { StatedVerdict } from "../../main/api/model/types.ts";
import { answer, api, byId } from "../common/api/client.ts";
import { Button } from "../common/controls/controls.tsx";
import { Failure } from "../common/controls/states.tsx";
import { followJob } from "./queries.ts";

/** A retraining is in force at once. `onKeep` is there while the analyst has yet to answer it. */
export type Choice = { runId: number; onKeep?: () => void; onDropped: () => void };

export function KeepOrDrop({ runId, verdict, onKeep, onDropped }: Choice & { verdict: StatedVerdict | null }) {
  const drop = useMutation({
    mutationFn: () => followJob(answer(api.runs[":id"].retraining.drop.$post(byId(runId)))),
    onSuccess: onDropped,
  });
  const isWorse = verdict?.outcome === "worse";
  return (
    <>
      <Failure of={drop} />
      {onKeep && (
        <Button look={isWorse ? undefined : "primary"} disabled={drop.isPending} onClick={onKeep}>
          Keep it
        </Button>
      )}
      <Button look={isWorse ? "primary" : undefined} disabled={drop.isPending} onClick={() => drop.mutate()}>
        Drop it
      </Button>
    </>
  );
}
