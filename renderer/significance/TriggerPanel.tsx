import { EyeOff } from "lucide-react";
import { useState } from "react";
import { CANDIDATE_SCORE } from "../../core/classifier/cross-fit.ts";
import { formatRange, formatSigma } from "../../core/format.ts";
import { describeWholeFar } from "../../core/ranking/background-notes.ts";
import { describeCandidates } from "../../core/ranking/candidate-count.ts";
import { statisticName } from "../../core/search/engines.ts";
import type { NamedTrigger, NetworkResults } from "../../main/api/significance/significance.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { LabelBadge } from "../common/controls/badges.tsx";
import { Segmented } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { UnblindButton } from "../common/controls/UnblindButton.tsx";
import { formatBounded, formatFixed, formatScore, formatUtc } from "../common/format.ts";

const LISTS = [
  ["all", "All"],
  ["candidates", `Score above ${CANDIDATE_SCORE}`],
] as const;

function columnsOf({ settings, modelId }: RunSummary, { isIndependent }: NetworkResults): Column<NamedTrigger>[] {
  const figure = (title: string, width: number, cell: (trigger: NamedTrigger) => string) => ({
    title,
    width,
    numeric: true,
    cell,
  });
  const mark = isIndependent ? "" : " †";
  return [
    {
      title: "GPS",
      width: 140,
      cell: ({ id, runId, gps }) => <a href={`#/review/${runId}/${id}`}>{gps.toFixed(3)}</a>,
    },
    { title: "UTC", width: 185, cell: ({ gps }) => formatUtc(gps, "ms") },
    figure(statisticName(settings.engine), 80, ({ statistic }) => formatFixed(statistic, 3)),
    ...(modelId === null ? [] : [figure("Score", 90, ({ score }) => formatScore(score!, 4))]),
    figure("FAR (1/day)", 115, ({ farPerDay, farIsBound }) => formatBounded(farPerDay, farIsBound) + mark),
    figure("90% range", 165, ({ farRangePerDay }) => formatRange(farRangePerDay)),
    figure("p-value", 105, ({ pValue, farIsBound }) => formatBounded(pValue, farIsBound) + mark),
    figure("σ", 60, ({ sigma, farIsBound }) => formatSigma(sigma, farIsBound)),
    { title: "Label", width: 100, cell: ({ label }) => <LabelBadge label={label} /> },
    {
      title: "Remarks",
      cell(trigger) {
        const text = [
          trigger.known ?? (trigger.isMerger && "merger"),
          ...trigger.flags,
          describeWholeFar(trigger),
          trigger.note,
        ]
          .filter(Boolean)
          .join(" · ");
        return <span title={text}>{text}</span>;
      },
    },
  ];
}

/** One network's zero lag, loudest first, and how many candidates noise alone would give. */
export function TriggerPanel({ run, shown }: { run: RunSummary; shown: NetworkResults }) {
  const { network, triggers, candidates, areScoresIndependent } = shown;
  const [list, setList] = useState<(typeof LISTS)[number][0]>("all");
  const isCut = candidates !== null && list === "candidates";
  const rows = isCut ? triggers.filter(({ score }) => score! > CANDIDATE_SCORE) : triggers;
  return (
    <Panel
      title="Loudest events"
      actions={
        candidates && (
          <>
            <p role="status">{`${describeCandidates(candidates)}${areScoresIndependent ? "" : " †"}`}</p>
            {!run.isBlind && <Segmented label="Show" value={list} options={LISTS} onChange={setList} />}
          </>
        )
      }
    >
      {run.isBlind ? (
        <Empty icon={EyeOff} title={`Run ${run.id} is blind`} action={<UnblindButton runId={run.id} />}>
          Only its background is shown until you open it.
        </Empty>
      ) : rows.length > 0 ? (
        <Table label="Loudest events" columns={columnsOf(run, shown)} rows={rows} />
      ) : (
        <Empty title={isCut ? "No candidates" : "No triggers"}>
          Nothing {isCut ? `scores above ${CANDIDATE_SCORE}` : "passed the threshold"} in {network}.
        </Empty>
      )}
    </Panel>
  );
}
