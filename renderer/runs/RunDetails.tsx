import { useMutation, useQuery } from "@tanstack/react-query";
import { ChartSpline, Play, ScanSearch, Square, Trash2 } from "lucide-react";
import { useState } from "react";
import { engineOf } from "../../core/search/engines.ts";
import { optionValue } from "../../core/search/settings.ts";
import { formatGps } from "../../core/time/gps.ts";
import { secondsOf } from "../../core/time/segments.ts";
import type { RunSummary, Skipped } from "../../main/api/types.ts";
import { accepted, api, byId, queryClient } from "../common/api/client.ts";
import { runQuery, runsQuery } from "../common/api/queries.ts";
import { Button, LinkButton, Progress } from "../common/controls/controls.tsx";
import { Dialog, Muted, Panel, Row, Tiles } from "../common/controls/layout.tsx";
import { Failure, Notice, Problems } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { formatCount, formatDuration, formatNumber, formatUtc, plural } from "../common/format.ts";
import { navigate } from "../common/route.ts";
import { BankTable } from "./BankTable.tsx";

const NETWORK_COLUMNS: Column<RunSummary["networks"][number]>[] = [
  { title: "Network", cell: ({ network }) => network },
  { title: "Band (Hz)", numeric: true, cell: ({ bandHz }) => bandHz.map(Math.round).join("–") },
  { title: "Searched", numeric: true, cell: ({ searchedSeconds }) => formatDuration(searchedSeconds) },
  { title: "Background", numeric: true, cell: ({ backgroundSeconds }) => formatDuration(backgroundSeconds) },
];

const SKIPPED_COLUMNS: Column<Skipped>[] = [
  { title: "Skipped from (GPS)", width: 150, cell: ({ startGps }) => formatGps(startGps) },
  { title: "UTC", width: 170, cell: ({ startGps }) => formatUtc(startGps) },
  { title: "Length", width: 90, numeric: true, cell: (span) => formatDuration(secondsOf(span)) },
  { title: "Reason", cell: ({ reason }) => <span title={reason}>{reason}</span> },
];

function describeSettings({ settings, span, modelId }: RunSummary): string {
  return [
    `GPS ${formatGps(span.startGps)}–${formatGps(span.endGps)}`,
    plural(settings.slides, "slide"),
    ...engineOf(settings.engine).options.flatMap((option) =>
      option.kind === "number" ? `${option.label} ${formatNumber(optionValue(settings, option) as number)}` : [],
    ),
    modelId === null ? "no model" : `model ${modelId}`,
    `vetoes to CAT${settings.vetoCategory}`,
  ].join(" · ");
}

export function RunDetails({ run }: { run: RunSummary }) {
  const details = useQuery(runQuery(run));
  const [isDeleting, setIsDeleting] = useState(false);
  const refresh = () => queryClient.invalidateQueries(runsQuery);
  const steer = useMutation({
    mutationFn: (action: "cancel" | "resume") => accepted(api.runs[":id"][action].$post(byId(run.id))),
    onSettled: refresh,
  });
  const remove = useMutation({
    mutationFn: () => accepted(api.runs[":id"].$delete(byId(run.id))),
    async onSuccess() {
      await refresh();
      // The numbers of a deleted run and its triggers may be given out again.
      for (const queryKey of [["run", run.id], ["evidence"]]) queryClient.removeQueries({ queryKey });
      navigate("#/runs", { replace: true });
    },
  });
  const { doneChunks, totalChunks, elapsedSeconds, secondsLeft } = run.progress;
  const isRunning = run.status === "running";
  const timeLeft =
    secondsLeft === null ? "estimating the time left" : `about ${formatDuration(Math.ceil(secondsLeft))} left`;

  return (
    <Panel
      title={`Run ${run.id}: ${run.settings.engine} search`}
      padded
      caption={describeSettings(run)}
      actions={
        <Row>
          {isRunning && (
            <Button icon={Square} disabled={steer.isPending} onClick={() => steer.mutate("cancel")}>
              Cancel
            </Button>
          )}
          {!isRunning && run.status !== "finished" && (
            <Button icon={Play} disabled={steer.isPending} onClick={() => steer.mutate("resume")}>
              Resume
            </Button>
          )}
          {!isRunning && (
            <Button icon={Trash2} onClick={() => setIsDeleting(true)}>
              Delete…
            </Button>
          )}
          <LinkButton icon={ChartSpline} href={`#/significance/${run.id}`}>
            Significance
          </LinkButton>
          {run.zeroLagTriggers > 0 && (
            <LinkButton look="primary" icon={ScanSearch} href={`#/review/${run.id}`}>
              Review {plural(run.zeroLagTriggers, "trigger")}
            </LinkButton>
          )}
        </Row>
      }
    >
      <Failure of={steer} />
      {run.error && <Notice tone="danger">{run.error}</Notice>}
      {details.error && <Notice tone="danger">{details.error.message}</Notice>}
      {run.status !== "finished" && (
        <div>
          <Progress label={`Progress of run ${run.id}`} done={doneChunks} total={totalChunks} />
          <Muted>
            {formatCount(doneChunks)} of {plural(totalChunks, "chunk")} · {isRunning ? timeLeft : run.status}
          </Muted>
        </div>
      )}
      <Tiles
        items={[
          ["Triggers", run.isBlind ? "Blind" : formatCount(run.zeroLagTriggers)],
          ["Searched", formatDuration(run.searchedSeconds)],
          ["Background", formatDuration(run.backgroundSeconds)],
          ["Deep background", run.deepBackgroundSeconds === null ? "None" : formatDuration(run.deepBackgroundSeconds)],
          ["Background triggers", formatCount(run.backgroundTriggers)],
          ["Time taken", formatDuration(Number(elapsedSeconds.toFixed(1)))],
        ]}
      />
      <Problems problems={details.data?.problems ?? []} />
      {details.data && details.data.notes.length > 0 && <Notice>{details.data.notes.join("\n")}</Notice>}
      {details.data?.findings.map(({ message }) => (
        <Notice key={message} tone="warning">
          {message}
        </Notice>
      ))}
      <div>
        <Table label="Networks" columns={NETWORK_COLUMNS} rows={run.networks} />
      </div>
      {run.settings.bank && <BankTable bank={run.settings.bank} />}
      {details.data && details.data.skipped.length > 0 && (
        <Table label="Skipped time" columns={SKIPPED_COLUMNS} rows={details.data.skipped} />
      )}
      {isDeleting && (
        <Dialog
          title={`Delete run ${run.id}?`}
          description="Its triggers and background are deleted, and only searching again brings them back. The strain files stay."
          onClose={() => setIsDeleting(false)}
          actions={
            <Button look="primary" disabled={remove.isPending} onClick={() => remove.mutate()}>
              Delete run
            </Button>
          }
        >
          <Failure of={remove} />
        </Dialog>
      )}
    </Panel>
  );
}
