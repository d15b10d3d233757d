import { useMutation, useQuery } from "@tanstack/react-query";
import { GitCompareArrows } from "lucide-react";
import { useState } from "react";
import { measureName } from "../../core/ranking/measure-name.ts";
import type { InjectionSetInfo } from "../../main/api/sensitivity/types.ts";
import { answer, api, byId, queryClient } from "../common/api/client.ts";
import { runsQuery } from "../common/api/queries.ts";
import { Button, SelectField } from "../common/controls/controls.tsx";
import { Dialog } from "../common/controls/layout.tsx";
import { Failure } from "../common/controls/states.tsx";
import { navigate } from "../common/route.ts";
import { setsQuery } from "./queries.ts";

/** Repeats a set in another run, and goes there. */
export function CompareRuns({ set }: { set: InjectionSetInfo }) {
  const runs = useQuery(runsQuery).data ?? [];
  const others = runs.filter(({ id, status }) => id !== set.runId && status === "finished");
  const [runId, choose] = useState<number>();
  const repeat = useMutation({
    mutationFn: (runId: number) =>
      answer(api["injection-sets"][":id"].repeat.$post({ ...byId(set.id), json: { runId } })),
    async onSuccess(twin) {
      await queryClient.invalidateQueries({ ...setsQuery(twin.runId), refetchType: "all" });
      if (location.hash.startsWith("#/sensitivity")) navigate(`#/sensitivity/${twin.runId}/${twin.id}/efficiency`);
    },
  });
  const show = (id: number | undefined) => {
    repeat.reset();
    choose(id);
  };
  return (
    <>
      <Button
        icon={GitCompareArrows}
        disabled={others.length === 0 || set.status !== "finished"}
        title={others.length === 0 ? "Search the same data again first, with another engine or setting" : undefined}
        onClick={() => show(others[0]!.id)}
      >
        Compare…
      </Button>
      {runId !== undefined && (
        <Dialog
          title="Compare with another run"
          description={`The injections of set ${set.id} go into another run of the same data. When it has them all, each run's plots show both.`}
          onClose={() => show(undefined)}
          actions={
            <Button look="primary" disabled={repeat.isPending} onClick={() => repeat.mutate(runId)}>
              Inject and compare
            </Button>
          }
        >
          <SelectField
            label="Other run"
            value={runId}
            options={others.map(({ id, settings: { engine }, modelId }) => [
              id,
              measureName({ runId: id, engine, modelId }),
            ])}
            onChange={show}
          />
          <Failure of={repeat} />
        </Dialog>
      )}
    </>
  );
}
