import { skipToken, useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import type { Comparison, ModelInfo, TrainingInfo } from "../../main/api/model/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { answer, api, byId } from "../common/api/client.ts";
import { Button, LinkButton, Select } from "../common/controls/controls.tsx";
import { Muted, Panel, Row } from "../common/controls/layout.tsx";
import { Empty, Failure, Loaded } from "../common/controls/states.tsx";
import { formatDuration } from "../common/format.ts";
import { ComparisonPanels } from "./ComparisonPanels.tsx";
import { type Choice, KeepOrDrop } from "./KeepOrDrop.tsx";
import { LearningPanel } from "./LearningPanel.tsx";
import { titleOf, usualRival } from "./lineage.ts";
import styles from "./Model.module.css";
import { comparisonQuery, followJob } from "./queries.ts";
import { VerdictNotice } from "./VerdictNotice.tsx";

const NO_MODEL = 0;

function NothingToCompare({ comparison: { runId, unscoredIds } }: { comparison: Comparison }) {
  const score = useMutation({
    mutationFn: () =>
      followJob(answer(api.runs[":id"].scores.$post({ ...byId(runId), json: { modelIds: unscoredIds } }))),
  });
  if (unscoredIds.length === 0) {
    return (
      <Empty title={`Nothing of run ${runId} is held out from both`}>
        A model is not judged on data that it learned from. Choose a run of other data.
      </Empty>
    );
  }
  return (
    <>
      <Failure of={score} />
      <Empty
        title={`Run ${runId} is not yet scored by model ${unscoredIds.join(" or ")}`}
        action={
          <Button disabled={score.isPending} onClick={() => score.mutate()}>
            Score run {runId}
          </Button>
        }
      >
        Its ranking stays as it is.
      </Empty>
    </>
  );
}

type Props = {
  model: ModelInfo;
  models: ModelInfo[];
  run: RunSummary | undefined;
  training?: TrainingInfo | null;
  /** There if this model is the last retraining of the run. */
  choice?: Choice;
  /** What had ranked the run until then. */
  replacedId?: number | null;
};

/** How a model learned, and how it does beside another on a run's data that is held out from both. */
export function ModelResults({ model, models, run, training, choice, replacedId }: Props) {
  const [againstId, setAgainstId] = useState(replacedId === undefined ? usualRival(model, models) : replacedId);
  const [network, setNetwork] = useState<string>();
  const options = comparisonQuery(run?.id ?? 0, model.id, againstId);
  const query = useQuery({ ...options, queryFn: run ? options.queryFn : skipToken });
  const networks = query.data?.networks ?? [];
  const shown = networks.find((own) => own.network === network) ?? networks[0];
  const rivals = models.flatMap(({ id }) => (id === model.id ? [] : [[id, titleOf(id)] as const]));
  const live = training?.job && training.curves.map(({ history, underway }) => [...history, ...underway]);
  return (
    <div className={styles.results}>
      {run && (
        <Row>
          <span>{titleOf(model.id)} against</span>
          <Select
            label="Compare with"
            value={againstId ?? NO_MODEL}
            options={[...rivals, [NO_MODEL, "No model: the search's statistic"]]}
            onChange={(id) => setAgainstId(id === NO_MODEL ? null : id)}
          />
          {shown && networks.length > 1 && (
            <Select
              label="Detectors"
              value={shown.network}
              options={networks.map((own) => [own.network, own.network] as const)}
              onChange={setNetwork}
            />
          )}
          {shown && (
            <Muted>
              on run {run.id}, {shown.network}: {formatDuration(shown.heldOutSeconds)} of{" "}
              {formatDuration(shown.searchedSeconds)} is held out from both
            </Muted>
          )}
        </Row>
      )}
      {query.data && (query.data.verdict || choice) && (
        <VerdictNotice verdict={query.data.verdict}>
          {choice && <KeepOrDrop {...choice} verdict={query.data.verdict} />}
        </VerdictNotice>
      )}
      <div className={styles.panels}>
        {live ? (
          <LearningPanel histories={live} plannedEpochs={training.settings.epochs} />
        ) : (
          <LearningPanel histories={model.histories} />
        )}
        {query.data && shown ? (
          <ComparisonPanels pair={query.data} comparison={shown} />
        ) : (
          <Panel title="Held-out data">
            {run ? (
              <Loaded query={query}>{(comparison) => <NothingToCompare comparison={comparison} />}</Loaded>
            ) : (
              <Empty title="No run has finished yet" action={<LinkButton href="#/runs">Go to Runs</LinkButton>}>
                A model is trained, and compared with others, on a run's slides and injections.
              </Empty>
            )}
          </Panel>
        )}
      </div>
    </div>
  );
}
