import { useMemo, useState } from "react";
import { CANDIDATE_SCORE } from "../../core/classifier/cross-fit.ts";
import { SCORE_STEPS } from "../../core/classifier/performance.ts";
import { describeCut } from "../../core/ranking/cuts.ts";
import { engineOf } from "../../core/search/engines.ts";
import type { Comparison, NetworkComparison } from "../../main/api/model/types.ts";
import { LinkButton, Segmented } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { formatCount, formatDuration, formatFixed } from "../common/format.ts";
import { ConfusionTable } from "./ConfusionTable.tsx";
import { EfficiencyChart, RocChart, type Side } from "./comparison-charts.tsx";
import { titleOf } from "./lineage.ts";
import styles from "./Model.module.css";

const CUTS = [
  ["rate", "Equal FAR"],
  ["score", "Threshold"],
] as const;

export function ComparisonPanels({ pair, comparison }: { pair: Comparison; comparison: NetworkComparison }) {
  const [step, setStep] = useState(SCORE_STEPS.indexOf(CANDIDATE_SCORE));
  const [cut, setCut] = useState<"rate" | "score">("rate");
  const { counts, farPerDay, backgroundSeconds } = comparison;
  const sides = useMemo<Side[]>(
    () => [
      { name: titleOf(pair.againstId), performance: comparison.against },
      { name: titleOf(pair.modelId), performance: comparison.model },
    ],
    [pair, comparison],
  );
  const score = SCORE_STEPS[step]!;
  const ranksByScore = engineOf(pair.engine).withModel.isScoreAlone;
  const isAtRate = cut === "rate" && farPerDay !== null;
  const shares = sides.flatMap(({ name, performance: { accepted, atFalseAlarmRate } }) => {
    const found = isAtRate ? atFalseAlarmRate?.found : accepted[step]?.injections;
    return found === undefined ? [] : `${name.toLowerCase()} ${formatFixed((100 * found) / counts.injections, 1)}%`;
  });
  const noInjections = (
    <Empty
      title="This run has no injections"
      action={<LinkButton href={`#/sensitivity/${pair.runId}`}>Inject</LinkButton>}
    >
      Retraining makes some too.
    </Empty>
  );
  const threshold = (
    <label className={styles.threshold}>
      Threshold
      <input
        type="range"
        aria-label="Threshold"
        aria-valuetext={String(score)}
        min={0}
        max={SCORE_STEPS.length - 1}
        value={step}
        onChange={({ target }) => setStep(target.valueAsNumber)}
      />
      <b>{score}</b>
    </label>
  );
  return (
    <>
      <Panel
        title="ROC"
        caption={`Signals are the injections that triggered. ${ranksByScore ? "The dots mark the threshold." : `A model's rank includes ${engineOf(pair.engine).statisticName}.`}`}
      >
        {counts.injections === 0 && noInjections}
        {counts.injections > 0 &&
          (comparison.model.roc.length > 0 ? (
            <RocChart comparison={comparison} sides={sides} step={ranksByScore ? step : undefined} />
          ) : (
            <Empty title="Too few triggers">A curve needs slide triggers, and injections that triggered.</Empty>
          ))}
      </Panel>
      <Panel
        title="Confusion"
        padded
        actions={threshold}
        caption={`Errors are in red. The slides hold ${formatDuration(backgroundSeconds)}.`}
      >
        <ConfusionTable counts={counts} sides={sides} step={step} />
      </Panel>
      <Panel
        title="Efficiency"
        actions={farPerDay !== null && <Segmented label="At" value={cut} options={CUTS} onChange={setCut} />}
        caption={
          counts.injections > 0 &&
          `Of ${formatCount(counts.injections)}, ${isAtRate ? `at ${describeCut(farPerDay)}` : `above ${score}`}: ${shares.join(", ")}.`
        }
      >
        {counts.injections === 0 ? (
          noInjections
        ) : (
          <EfficiencyChart comparison={comparison} sides={sides} step={isAtRate ? undefined : step} />
        )}
      </Panel>
    </>
  );
}
