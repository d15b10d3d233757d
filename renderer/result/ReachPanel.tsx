import { useMemo, useState } from "react";
import type { Limit } from "../../core/analysis/result.ts";
import { formatNumber, plural } from "../../core/format.ts";
import { distanceByMassPlot, volumeMapPlot } from "../../plots/volume.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Chart } from "../common/plots/Chart.tsx";

const PLOTS = [
  ["mass", "By mass"],
  ["distance", "Map"],
  ["limit", "Limit map"],
] as const;
const LABELS = {
  mass: "Distance heard against total mass",
  distance: "Distance heard over total mass and periastron",
  limit: "Rate limit over total mass and periastron",
};

/** How far the analysis hears what would outrank its best candidate. */
export function ReachPanel({ limit }: { limit: Limit }) {
  const [shown, setShown] = useState<(typeof PLOTS)[number][0]>("mass");
  const { byMass, map, volumeTimeGpc3Years, volumeTimeErrorGpc3Years, injections } = limit;
  const plot = useMemo(
    () => (shown === "mass" || !map ? distanceByMassPlot(byMass) : volumeMapPlot(map, shown)),
    [shown, byMass, map],
  );
  const error = Math.round((100 * volumeTimeErrorGpc3Years) / volumeTimeGpc3Years);
  return (
    <Panel
      title="Distance heard"
      caption={`The limit's VT, at the best candidate: ${formatNumber(volumeTimeGpc3Years)} Gpc³ yr ± ${error}%, from ${plural(injections, "injection")} (EOB).`}
      actions={map && <Segmented label="Plot" value={shown} options={PLOTS} onChange={setShown} />}
    >
      <Chart label={LABELS[shown]} plot={plot} />
    </Panel>
  );
}
