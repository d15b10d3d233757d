import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ChartSpline } from "lucide-react";
import { useState } from "react";
import type { Network } from "../../core/detector/network.ts";
import { EVENT_REACH_SECONDS } from "../../core/ranking/confident-events.ts";
import { rankName, statisticName } from "../../core/search/engines.ts";
import type { NetworkResults, RunSignificance } from "../../main/api/significance/significance.ts";
import type { RankedBy, RunSummary } from "../../main/api/types.ts";
import { rankRange } from "../../plots/trigger-points.ts";
import { answer, api, byId } from "../common/api/client.ts";
import { runResultQuery } from "../common/api/queries.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Muted, Panel, Split } from "../common/controls/layout.tsx";
import { Empty, Loaded, Notice } from "../common/controls/states.tsx";
import { formatDuration, formatNumber, plural } from "../common/format.ts";
import { FarChart } from "../common/plots/FarChart.tsx";
import { navigate, type ViewProps } from "../common/route.ts";
import { RunView } from "../record/RunView.tsx";
import { CountsChart } from "./CountsChart.tsx";
import { InverseFarPanel } from "./InverseFarPanel.tsx";
import styles from "./Significance.module.css";
import { TriggerPanel } from "./TriggerPanel.tsx";

type Choice = { by: RankedBy; confident: "with" | "without" };

const BACKGROUNDS = [
  ["with", "In the background"],
  ["without", "Taken out"],
] as const;
const MOST_NAMED_EVENTS = 5;

function describeRemoval({ confident }: RunSignificance, { network, removed }: NetworkResults): string {
  if (confident.length === 0)
    return "Nothing is taken out: this run's time has no confident event of a catalogue, and no label of merger or signal.";
  const named = confident.slice(0, MOST_NAMED_EVENTS).map(({ name, gps }) => `${gps.toFixed(1)} (${name})`);
  const more = confident.length > named.length ? ` and ${confident.length - named.length} more` : "";
  return (
    `Without ±${EVENT_REACH_SECONDS} s about ${named.join(", ")}${more}, the ${network} slides lose ` +
    `${plural(removed.triggers, "trigger")} and ${formatDuration(removed.seconds)}. ` +
    "These rates hold only if those events are real. Review and exports do not quote them."
  );
}

const BY_RANK = [
  ["rate", "FAR"],
  ["counts", "Counts"],
] as const;

function Charts({ run, shown, networks }: { run: RunSummary; shown: NetworkResults; networks: NetworkResults[] }) {
  const [byRank, setByRank] = useState<(typeof BY_RANK)[number][0]>("rate");
  if (shown.curve.length === 0)
    return (
      <Empty icon={ChartSpline} title="No background">
        A false-alarm rate needs time slides that trigger. Start a run with more slides or more data.
      </Empty>
    );
  const { engine } = run.settings;
  const { min } = rankRange(shown);
  const below = shown.observed.filter(({ rank }) => rank < min).length;
  const offPlot = below > 0 ? ` Off the plot, below ${formatNumber(min)}: ${plural(below, "trigger")}.` : "";
  const open = (triggerId: number) => navigate(`#/review/${run.id}/${triggerId}`);
  return (
    <Split columns="repeat(2, minmax(0, 1fr))">
      <InverseFarPanel networks={networks} onOpen={open} />
      <Panel
        title={byRank === "rate" ? "False-alarm rate" : run.isBlind ? "Expected" : "Observed and expected"}
        caption={`Dashes and ▼ are upper bounds. Click a point to review it.${offPlot}`}
        actions={<Segmented label="Plot" value={byRank} options={BY_RANK} onChange={setByRank} />}
      >
        {byRank === "rate" ? (
          <FarChart
            significance={shown}
            engine={engine}
            marked={shown.triggers}
            remark={remarkOn(shown)}
            onOpen={open}
          />
        ) : (
          <CountsChart
            significance={shown}
            name={rankName(engine, shown.rankedBy === "model")}
            remark={remarkOn(shown)}
            onOpen={open}
          />
        )}
      </Panel>
    </Split>
  );
}

/** Stands in the plot itself, so that a saved one says it too. */
function remarkOn({ network, isIndependent, removed }: NetworkResults): string {
  return [network, removed.seconds > 0 && "confident events out", !isIndependent && "not independent"]
    .filter(Boolean)
    .join(", ");
}

type Props = {
  run: RunSummary;
  significance: RunSignificance;
  choice: Choice;
  isStale: boolean;
  onChoice: (to: Choice) => void;
};

function Networks({ run, significance, choice, isStale, onChoice }: Props) {
  const { networks } = significance;
  const loudestFar = ({ triggers }: NetworkResults) => triggers[0]?.farPerDay ?? Number.MAX_VALUE;
  const [chosen, setChosen] = useState<Network | undefined>(
    () => networks.toSorted((a, b) => loudestFar(a) - loudestFar(b))[0]?.network,
  );
  const shown = networks.find(({ network }) => network === chosen) ?? networks[0];
  if (!shown) return <Empty icon={ChartSpline} title="Nothing has been searched in this run" />;
  const rankings = [
    ["model", `Model ${run.modelId}`],
    ["statistic", statisticName(run.settings.engine)],
  ] as const;
  return (
    <>
      <div className={styles.choices}>
        <Segmented
          label="Network"
          value={shown.network}
          options={networks.map(({ network }) => [network, network] as const)}
          onChange={setChosen}
        />
        {run.modelId !== null && (
          <Segmented
            label="Rank by"
            value={choice.by}
            options={rankings}
            onChange={(by) => onChoice({ ...choice, by })}
          />
        )}
        <Segmented
          label="Confident events"
          value={choice.confident}
          options={BACKGROUNDS}
          onChange={(confident) => onChoice({ ...choice, confident })}
        />
        <Muted>
          {run.isBlind ? "Blind" : plural(shown.triggers.length, "trigger")} in {formatDuration(shown.searchedSeconds)},
          against {plural(shown.backgroundTriggers, "trigger")} in {formatDuration(shown.backgroundSeconds)} of slides
          {shown.deepBackgroundSeconds !== null &&
            ` and ${formatDuration(shown.deepBackgroundSeconds)} of deep background`}
        </Muted>
      </div>
      {significance.notes.map(({ isWarning, text }) =>
        isWarning ? (
          <Notice key={text} tone="warning">
            {text}
          </Notice>
        ) : (
          <Muted key={text}>{text}</Muted>
        ),
      )}
      {!shown.areScoresIndependent && (
        <Notice tone="warning">
          † Not independent: model {run.modelId} learned from some of the {shown.network} data, so rates by its scores
          may be too low. Those by {statisticName(run.settings.engine)} are not affected.
        </Notice>
      )}
      {choice.confident === "without" && !isStale && <Notice>{describeRemoval(significance, shown)}</Notice>}
      <Split rows="minmax(260px, 3fr) minmax(170px, 2fr)">
        <Charts run={run} shown={shown} networks={networks} />
        <TriggerPanel run={run} shown={shown} />
      </Split>
    </>
  );
}

function OneRun({ run }: { run: RunSummary }) {
  const [choice, setChoice] = useState<Choice>({ by: "model", confident: "with" });
  const query = useQuery({
    ...runResultQuery<RunSignificance>(
      run,
      ["standing", choice.by, choice.confident, run.modelId, run.isBlind].join(),
      () => answer(api.runs[":id"].standing.$get({ ...byId(run.id), query: choice })),
    ),
    placeholderData: keepPreviousData,
    // Labels change what it shows, and they are given in another view.
    gcTime: 0,
  });
  return (
    <Loaded query={query}>
      {(significance) => (
        <Networks
          run={run}
          significance={significance}
          choice={choice}
          isStale={query.isPlaceholderData}
          onChoice={setChoice}
        />
      )}
    </Loaded>
  );
}

export function SignificanceView({ params: [runId] }: ViewProps) {
  return (
    <RunView title="Significance" path="significance" runId={runId}>
      {(run) => <OneRun run={run} />}
    </RunView>
  );
}
