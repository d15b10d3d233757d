import { useQuery } from "@tanstack/react-query";
import { Scale } from "lucide-react";
import { useCallback } from "react";
import { LEAST_FOR_WEIGHT, REFERENCE_SNR, type WeightTrial } from "../../core/statistics/best-weight.ts";
import type { InjectionSetInfo } from "../../main/api/sensitivity/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { grid, legend, line, linearAxis, type Point } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { LinkButton } from "../common/controls/controls.tsx";
import { Muted, Panel, Row, Split, Tiles } from "../common/controls/layout.tsx";
import { Empty, Loaded } from "../common/controls/states.tsx";
import { formatCount, formatFixed } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import { bestWeightQuery } from "./queries.ts";
import styles from "./Sensitivity.module.css";

const AXIS_NAMES = { variance: "Sum of the variances of D", loss: "Sum of the shares lost" };

type ChartProps = { trials: WeightTrial[]; measure: "variance" | "loss"; best: WeightTrial | null; used: number };

function WeightChart({ trials, measure, best, used }: ChartProps) {
  const plot = useCallback<Plot>(
    (palette) => {
      const points = (chosen: readonly (WeightTrial | null)[]) =>
        chosen.flatMap((trial): Point[] => (trial?.[measure] == null ? [] : [[trial.weight, trial[measure]]]));
      const own = trials[Math.round(used * (trials.length - 1))]!;
      return {
        grid: grid(),
        legend: legend(palette, ["Best", "This run"]),
        xAxis: linearAxis(palette, "Weight a of r(L1, H1)", { min: 0, max: 1 }),
        yAxis: linearAxis(palette, AXIS_NAMES[measure], { nameGap: 48 }),
        series: [
          line(measure, palette.accent, points(trials)),
          { type: "scatter", name: "Best", color: palette.accent, symbolSize: 11, data: points([best]) },
          { type: "scatter", name: "This run", color: palette.warning, symbol: "diamond", data: points([own]) },
        ],
      };
    },
    [trials, measure, best, used],
  );
  return <Chart label={`The ${measure} against the weight of H1`} plot={plot} />;
}

export function WeightTab({ run, set }: { run: RunSummary; set: InjectionSetInfo }) {
  const used = run.settings.h1Weight;
  return (
    <Loaded query={useQuery(bestWeightQuery(run, set))}>
      {(weight) =>
        weight === null ? (
          <Empty icon={Scale} title="This search has no such weight">
            It belongs to the correlation search's D.
          </Empty>
        ) : !weight.byVariance ? (
          <Empty icon={Scale} title="Too few loud injections in three detectors">
            The weight needs {LEAST_FOR_WEIGHT} of SNR 10 to 40 in H1, L1 and V1 together. This set has{" "}
            {formatCount(weight.loudCount)}.
          </Empty>
        ) : (
          <>
            <div className={styles.headline}>
              <Row>
                <Tiles
                  items={[
                    ["Best by variance", formatFixed(weight.byVariance.weight, 3)],
                    ["Best by loss", formatFixed(weight.byLoss?.weight ?? null, 3)],
                    ["Its threshold D₀", formatFixed(weight.byLoss?.threshold ?? null, 3)],
                    ["This run", formatFixed(used, 3)],
                  ]}
                />
                <span className={styles.spacer} />
                <Muted>
                  D = a r(L1, H1) + (1 − a) r(L1, V1). To use one, search again with it as the H1 weight, in Runs or
                  with <code>--h1-weight</code>.
                </Muted>
                <LinkButton href={`#/runs/${run.id}`}>Go to Runs</LinkButton>
              </Row>
            </div>
            <Split columns="repeat(2, minmax(0, 1fr))">
              <Panel title="By variance" caption="D should scatter least among injections of the same whole SNR.">
                <WeightChart trials={weight.trials} measure="variance" best={weight.byVariance} used={used} />
              </Panel>
              <Panel
                title="By loss"
                caption={`D₀ passes half of the injections of SNR ${REFERENCE_SNR}; louder ones below it are lost. Where the curve is flat, its lowest point is chance.`}
              >
                <WeightChart trials={weight.trials} measure="loss" best={weight.byLoss} used={used} />
              </Panel>
            </Split>
          </>
        )
      }
    </Loaded>
  );
}
