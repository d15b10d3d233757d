import { useMemo } from "react";
import { describeCut } from "../../core/ranking/cuts.ts";
import type { VolumeMap } from "../../core/simulation/volume-time.ts";
import type { Sensitivity, Volumes } from "../../main/api/sensitivity/types.ts";
import { MAP_CAPTION, type MapQuantity, volumeMapPlot } from "../../plots/volume.ts";
import { Panel, Split } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { Chart } from "../common/plots/Chart.tsx";
import { LimitCaption } from "./LimitCaption.tsx";

function MapChart({ map, quantity, name }: { map: VolumeMap; quantity: MapQuantity; name: string }) {
  const plot = useMemo(() => volumeMapPlot(map, quantity), [map, quantity]);
  return <Chart label={`${name} over total mass and periastron distance`} plot={plot} />;
}

export function MapTab({ figures, volumes }: { figures: Sensitivity; volumes: Volumes }) {
  const { mapAtCut, mapAtLimit, noLimit } = volumes;
  if (!mapAtCut) {
    return (
      <Empty title="This set gives no map">
        An earlier version of Flyby drew it, without what the map needs. Inject a volume with another seed.
      </Empty>
    );
  }
  return (
    <Split columns="repeat(2, minmax(0, 1fr))">
      <Panel title={`Distance heard (Mpc), at ${describeCut(figures.cut)}`} caption={MAP_CAPTION}>
        <MapChart map={mapAtCut} quantity="distance" name="Distance heard" />
      </Panel>
      <Panel
        title="90% limit on the rate (Gpc⁻³ yr⁻¹)"
        caption={mapAtLimit && <LimitCaption runId={figures.set.runId} volumes={volumes} />}
      >
        {mapAtLimit ? (
          <MapChart map={mapAtLimit} quantity="limit" name="The limit" />
        ) : (
          <Empty title="No limit">{noLimit}</Empty>
        )}
      </Panel>
    </Split>
  );
}
