import { skipToken, useMutation, useQuery } from "@tanstack/react-query";
import { BrainCircuit, Undo2, Upload } from "lucide-react";
import { useState } from "react";
import type { TrainingOrder } from "../../main/api/model/training-request.ts";
import type { TrainingOutcome } from "../../main/api/model/types.ts";
import { answer, api, queryClient } from "../common/api/client.ts";
import { runsQuery } from "../common/api/queries.ts";
import { Button, Select } from "../common/controls/controls.tsx";
import { Dialog, Split, View } from "../common/controls/layout.tsx";
import { Empty, Failure, Loaded, Notice } from "../common/controls/states.tsx";
import { navigate, type ViewProps } from "../common/route.ts";
import { FilePicker } from "../data/FilePicker.tsx";
import { describeRollBack } from "./lineage.ts";
import styles from "./Model.module.css";
import { ModelDetails } from "./ModelDetails.tsx";
import { ModelList } from "./ModelList.tsx";
import { ModelResults } from "./ModelResults.tsx";
import { backendQuery, followJob, followTraining, modelsQuery, retrainingQuery, trainingQuery } from "./queries.ts";
import { RankResults } from "./RankResults.tsx";
import { ToLabelPanel } from "./ToLabelPanel.tsx";
import { TrainDialog } from "./TrainDialog.tsx";
import { WorkStatus } from "./WorkStatus.tsx";

/** Unless the analyst has meanwhile gone to another view. */
function showModel(id: number | null): void {
  if (location.hash.startsWith("#/model")) navigate(id === null ? "#/model" : `#/model/${id}`);
}

function describeOutcome(outcome: TrainingOutcome, rankerId?: number | null): string {
  if (outcome.learns === "rank") return [`Run ${outcome.runId} is ranked anew.`, ...outcome.notes].join(" ");
  const { modelId, runId, isNew, notes } = outcome;
  const made = isNew ? `Model ${modelId} is trained.` : `Model ${modelId} has already learned from these examples.`;
  return [rankerId === modelId ? `${made} It ranks run ${runId}.` : made, ...notes].join(" ");
}

export function ModelView({ params: [modelId] }: ViewProps) {
  const query = useQuery(modelsQuery);
  const training = useQuery(trainingQuery).data;
  const backend = useQuery(backendQuery);
  const runs = useQuery(runsQuery).data?.filter(({ status }) => status === "finished") ?? [];
  const [runId, setRunId] = useState<number>();
  const [dialog, setDialog] = useState<"train" | "import" | "rollBack">();
  const close = () => setDialog(undefined);

  const train = useMutation({
    mutationFn: (json: TrainingOrder | "resume") =>
      followTraining(answer(json === "resume" ? api.training.resume.$post() : api.training.$post({ json }))),
    onSuccess: (outcome) => outcome && showModel(outcome.modelId),
  });
  const rollBack = useMutation({
    mutationFn: () => followJob(answer(api.models["roll-back"].$post())),
    onSuccess: () => train.reset(),
  });
  const addBundled = useMutation({
    mutationFn: () => answer(api.models.bundled.$post()),
    onSuccess: ({ id }) => queryClient.invalidateQueries(modelsQuery).then(() => showModel(id)),
  });
  const bring = useMutation({
    async mutationFn(paths: string[]) {
      for (const path of paths) {
        const { model } = await answer(api.models.$post({ json: { path } }));
        await queryClient.invalidateQueries(modelsQuery);
        showModel(model.id);
      }
    },
    onSuccess: close,
  });

  const { models = [], rollBack: undoing } = query.data ?? {};
  const named = models.find(({ id }) => String(id) === modelId);
  // A model says little of another engine's run.
  const suited = runs.find((run) => run.settings.engine === named?.engine);
  const run = runs.find(({ id }) => id === runId) ?? suited ?? runs[0];
  const active = models.filter(({ isActive }) => isActive);
  const usual = active.find(({ engine }) => engine === run?.settings.engine) ?? active[0];
  const model = modelId === undefined ? usual : named;
  const canTrain = run !== undefined && training?.status !== "running" && !train.isPending;
  const outcome = train.data;
  const options = retrainingQuery(run?.id ?? 0);
  const retraining = useQuery({ ...options, queryFn: run ? options.queryFn : skipToken }).data;
  const showsRank = modelId === undefined && retraining?.learns === "rank";
  const choice = run && {
    runId: run.id,
    onKeep: outcome?.runId === run.id ? train.reset : undefined,
    onDropped: train.reset,
  };
  const replaced = undoing?.fromModelId === model?.id && undoing?.run?.id === run?.id ? undoing?.run : undefined;
  return (
    <View
      title="Model"
      summary={backend.data ? `Trains and scores on ${backend.data.description}` : backend.error?.message}
      actions={
        <>
          <Button icon={Upload} onClick={() => setDialog("import")}>
            Import…
          </Button>
          <Button icon={Undo2} disabled={!undoing || rollBack.isPending} onClick={() => setDialog("rollBack")}>
            Roll back…
          </Button>
          {run && (
            <Select
              label="Run"
              value={run.id}
              options={runs.map(({ id, settings }) => [id, `Run ${id} · ${settings.engine}`] as const)}
              onChange={setRunId}
            />
          )}
          <Button disabled={!canTrain} onClick={() => setDialog("train")}>
            Options…
          </Button>
          <Button
            look="primary"
            icon={BrainCircuit}
            disabled={!canTrain}
            onClick={() => train.mutate({ runId: run?.id })}
          >
            Retrain
          </Button>
        </>
      }
    >
      <WorkStatus training={training} onResume={() => train.mutate("resume")} />
      <Failure of={train} />
      <Failure of={rollBack} />
      <Failure of={addBundled} />
      {query.data?.lacksBundled && (
        <Notice>
          This workspace keeps the bundled model that it began with, and this Flyby ships a newer one.{" "}
          <Button onClick={() => addBundled.mutate()}>Add it to compare</Button>
        </Notice>
      )}
      {outcome && (
        <Notice tone={outcome.notes.length > 0 ? "warning" : "muted"} onDismiss={train.reset}>
          {describeOutcome(outcome, runs.find(({ id }) => id === outcome.runId)?.modelId)}{" "}
          <a href={`#/review/${outcome.runId}`}>Review the run</a>
        </Notice>
      )}
      <Loaded query={query}>
        {() => (
          <Split columns="300px minmax(0, 1fr)">
            <div className={styles.side}>
              <ModelList models={models} shownId={showsRank ? undefined : model?.id} />
              {!showsRank && model && <ModelDetails key={model.id} model={model} run={run} />}
              {!showsRank && run && retraining && <ToLabelPanel runId={run.id} candidates={retraining.toLabel} />}
              {backend.data?.advice && (
                <details className={styles.advice}>
                  <summary>Why no GPU?</summary>
                  <p>{backend.data.advice}</p>
                </details>
              )}
            </div>
            {showsRank && choice ? (
              <RankResults state={retraining} choice={choice} />
            ) : model ? (
              <ModelResults
                key={model.id}
                model={model}
                models={models}
                run={run}
                training={training}
                choice={replaced ? choice : undefined}
                replacedId={replaced?.modelId}
              />
            ) : (
              <Empty title={`There is no model ${modelId}`}>Choose one on the left.</Empty>
            )}
          </Split>
        )}
      </Loaded>
      {dialog === "train" && run && usual && (
        <TrainDialog runId={run.id} models={models} parentId={usual.id} onStart={train.mutate} onClose={close} />
      )}
      {dialog === "import" && (
        <FilePicker
          title="Import a model"
          description="A .safetensors file that Flyby exported. It is added, and not activated."
          isForStrain={false}
          isBusy={bring.isPending}
          error={bring.error}
          onChoose={bring.mutate}
          onClose={() => {
            bring.reset();
            close();
          }}
        />
      )}
      {dialog === "rollBack" && undoing && (
        <Dialog
          title={`Roll back model ${undoing.fromModelId}?`}
          description={describeRollBack(undoing)}
          onClose={close}
          actions={
            <Button
              look="primary"
              onClick={() => {
                rollBack.mutate();
                close();
              }}
            >
              Roll back
            </Button>
          }
        />
      )}
    </View>
  );
}
