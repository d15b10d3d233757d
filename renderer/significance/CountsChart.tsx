import { useCallback } from "react";
import type { NetworkSignificance } from "../../main/api/types.ts";
import type { Plot } from "../../plots/plot.ts";
import { countsPlot } from "../../plots/rank-counts.ts";
import { Chart } from "../common/plots/Chart.tsx";

export function CountsChart({
  significance,
  name,
  remark,
  onOpen,
}: {
  significance: NetworkSignificance;
  /** Of the rank. */
  name: string;
  remark: string;
  onOpen: (triggerId: number) => void;
}) {
  const plot = useCallback<Plot>(
    (...view) => countsPlot(significance, name, remark)(...view),
    [significance, name, remark],
  );
  return (
    <Chart
      label={`Observed and expected counts for ${significance.network}`}
      plot={plot}
      onClick={({ value }) => onOpen((value as number[])[2]!)}
    />
  );
}
