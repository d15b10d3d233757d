import { useMutation } from "@tanstack/react-query";
import { Check, Download } from "lucide-react";
import type { ModelInfo } from "../../main/api/model/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { accepted, answer, api, byId } from "../common/api/client.ts";
import { Button } from "../common/controls/controls.tsx";
import { Figures, Muted, Panel, Row } from "../common/controls/layout.tsx";
import { Failure } from "../common/controls/states.tsx";
import { formatCount, formatDuration, NONE } from "../common/format.ts";
import { titleOf } from "./lineage.ts";
import styles from "./Model.module.css";
import { followJob } from "./queries.ts";

async function download(id: number): Promise<void> {
  const reply = await accepted(api.models[":id"].file.$get(byId(id)));
  const href = URL.createObjectURL(await reply.blob());
  Object.assign(document.createElement("a"), { href, download: `flyby-model-${id}.safetensors` }).click();
  URL.revokeObjectURL(href);
}

function figuresOf({ examples, learnedSeconds: { real, simulated }, ...model }: ModelInfo): [string, string][] {
  const ofExamples: [string, string][] = examples
    ? [
        ["Labels for, against", `${formatCount(examples.labelledSignal)}, ${formatCount(examples.labelledNoise)}`],
        ["Hard negatives", formatCount(examples.hardNegative)],
        ["Other slide triggers", formatCount(examples.slide)],
        ["Injections", formatCount(examples.injection)],
      ]
    : [];
  const ofSimulations: [string, string][] = simulated > 0 ? [["Simulated runs seen", formatDuration(simulated)]] : [];
  return [
    ["Architecture, search", `${model.architecture}, ${model.engine}`],
    ["Ranks runs", model.runIds.toReversed().join(", ") || NONE],
    ...ofExamples,
    ["Real data seen", real === null ? "not stated" : formatDuration(real)],
    ...ofSimulations,
    [`${model.origin === "trained" ? "Trained" : "Added"} (UTC)`, model.createdAt.slice(0, 16).replace("T", " ")],
  ];
}

export function ModelDetails({ model, run }: { model: ModelInfo; run: RunSummary | undefined }) {
  const activate = useMutation({
    mutationFn: (runId?: number) =>
      followJob(answer(api.models[":id"].activate.$post({ ...byId(model.id), json: { runId } }))),
  });
  const save = useMutation({ mutationFn: () => download(model.id) });
  const canRank = run && run.modelId !== model.id && run.settings.engine === model.engine;
  const authors = Object.entries(model.labelsBy).map(([author, count]) => `${author} (${formatCount(count)})`);
  return (
    <Panel title={titleOf(model.id)} padded>
      <Row>
        {!model.isActive && (
          <Button icon={Check} disabled={activate.isPending} onClick={() => activate.mutate(undefined)}>
            Activate
          </Button>
        )}
        {canRank && (
          <Button disabled={activate.isPending} onClick={() => activate.mutate(run.id)}>
            {model.isActive ? "Rank" : "Activate and rank"} run {run.id}
          </Button>
        )}
        <Button icon={Download} onClick={() => save.mutate()}>
          Export
        </Button>
      </Row>
      <Failure of={activate} />
      <Failure of={save} />
      <Figures items={figuresOf(model)} />
      <p className={styles.text}>
        <Muted>
          {model.description} {authors.length > 0 && `Labels by ${authors.join(", ")}.`}
        </Muted>
      </p>
    </Panel>
  );
}
