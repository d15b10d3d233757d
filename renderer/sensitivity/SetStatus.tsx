import { useMutation } from "@tanstack/react-query";
import { Play, Trash2 } from "lucide-react";
import { useState } from "react";
import type { InjectionSetInfo } from "../../main/api/sensitivity/types.ts";
import { answer, api, byId, queryClient } from "../common/api/client.ts";
import { Button } from "../common/controls/controls.tsx";
import { JobProgress } from "../common/controls/JobProgress.tsx";
import { Dialog, Row } from "../common/controls/layout.tsx";
import { Failure, Notice } from "../common/controls/states.tsx";
import { formatCount, plural } from "../common/format.ts";
import { navigate } from "../common/route.ts";
import { setsQuery } from "./queries.ts";

const sets = api["injection-sets"][":id"];

/** The progress of a set that is under way, or why it stopped short. */
export function SetStatus({ set }: { set: InjectionSetInfo }) {
  const change = useMutation({
    mutationFn: (action: "cancel" | "resume") => answer(sets[action].$post(byId(set.id))),
    onSettled: () => queryClient.invalidateQueries(setsQuery(set.runId)),
  });
  if (set.status === "finished") return null;
  return (
    <>
      {set.status === "running" ? (
        <JobProgress
          label="Injecting"
          job={set.job ?? { done: set.doneCount, total: set.count, secondsLeft: null }}
          onCancel={() => change.mutate("cancel")}
        />
      ) : (
        <Notice tone={set.error ? "danger" : "warning"}>
          <Row>
            <span>
              This set {set.error ? "failed" : `was ${set.status}`} after {formatCount(set.doneCount)} of{" "}
              {plural(set.count, "injection")}. {set.error ?? "They lie in the earlier part of the run."}
            </span>
            <Button icon={Play} disabled={change.isPending} onClick={() => change.mutate("resume")}>
              Resume
            </Button>
          </Row>
        </Notice>
      )}
      <Failure of={change} />
    </>
  );
}

export function DeleteSet({ set }: { set: InjectionSetInfo }) {
  const [isAsking, setIsAsking] = useState(false);
  const remove = useMutation({
    mutationFn: () => answer(sets.$delete(byId(set.id))),
    onSuccess() {
      queryClient.setQueryData(setsQuery(set.runId).queryKey, (all) => all?.filter(({ id }) => id !== set.id));
      navigate(`#/sensitivity/${set.runId}`, { replace: true });
    },
  });
  return (
    <>
      <Button look="quiet" icon={Trash2} aria-label="Delete this set" onClick={() => setIsAsking(true)} />
      {isAsking && (
        <Dialog
          title={`Delete set ${set.id}?`}
          description={`Its ${plural(set.doneCount, "injection")} go, and the run stays. The same population, count and seed make them again.`}
          onClose={() => setIsAsking(false)}
          actions={
            <Button look="primary" disabled={remove.isPending} onClick={() => remove.mutate()}>
              Delete
            </Button>
          }
        >
          <Failure of={remove} />
        </Dialog>
      )}
    </>
  );
}
