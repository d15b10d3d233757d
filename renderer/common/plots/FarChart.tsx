import { useCallback } from "react";
import { type EngineName, rankName } from "../../../core/search/engines.ts";
import type { NetworkSignificance, Trigger } from "../../../main/api/types.ts";
import { farPlot } from "../../../plots/false-alarm-rate.ts";
import type { Plot } from "../../../plots/plot.ts";
import { Chart } from "./Chart.tsx";

type Props = {
  significance: NetworkSignificance;
  /** One trigger for a small chart, or a list of them for a full one. */
  marked: Trigger | readonly Trigger[];
  /** Needed where no trigger is marked. */
  engine?: EngineName;
  /** Follows the name of the rank on its axis. */
  remark?: string;
  onOpen?: (triggerId: number) => void;
};

/** One network's false-alarm rate against the rank. Past the loudest background trigger it is a bound, and dashed. */
export function FarChart({ significance, marked, engine, remark, onOpen }: Props) {
  const name = rankName(engine ?? [marked].flat()[0]!.engine, significance.rankedBy === "model");
  const plot = useCallback<Plot>(
    (...view) => farPlot(significance, marked, name, remark)(...view),
    [significance, marked, name, remark],
  );
  return (
    <Chart
      label={`False-alarm rate against ${name} for ${significance.network}`}
      plot={plot}
      onClick={({ value }) => onOpen?.((value as number[])[2]!)}
    />
  );
}
