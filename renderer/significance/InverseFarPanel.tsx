import { useMemo } from "react";
import { countedRates } from "../../core/ranking/inverse-far.ts";
import type { NetworkResults } from "../../main/api/significance/significance.ts";
import { inverseFarPlot, ratedEvents } from "../../plots/inverse-far.ts";
import { Panel } from "../common/controls/layout.tsx";
import { Chart } from "../common/plots/Chart.tsx";

/** All of a run's networks together. Mergers, by label or catalogue, are drawn apart. */
export function InverseFarPanel({
  networks,
  onOpen,
}: {
  networks: NetworkResults[];
  onOpen: (triggerId: number) => void;
}) {
  const plot = useMemo(() => {
    const rates = countedRates(networks);
    const all = ratedEvents(networks.flatMap(({ triggers }) => triggers));
    const mergers = all.filter(({ isMerger }) => isMerger);
    return (
      rates &&
      inverseFarPlot({
        ...rates,
        events: all.filter(({ isMerger }) => !isMerger),
        setAside: { name: "Mergers", events: mergers },
      })
    );
  }, [networks]);
  return (
    plot && (
      <Panel
        title="Count against inverse FAR"
        caption="All networks. Shading is the range from noise alone; ▶ is a bound."
      >
        <Chart
          label="Count against inverse false-alarm rate"
          plot={plot}
          onClick={({ value }) => onOpen((value as number[])[2]!)}
        />
      </Panel>
    )
  );
}
