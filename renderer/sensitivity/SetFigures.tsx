import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useState } from "react";
import { type Cut, describeCut, USUAL_FARS } from "../../core/ranking/cuts.ts";
import { statisticName } from "../../core/search/engines.ts";
import type { Viewpoint } from "../../main/api/sensitivity/sensitivity.ts";
import type { InjectionSetInfo, Sensitivity } from "../../main/api/sensitivity/types.ts";
import type { RankedBy, RunSummary } from "../../main/api/types.ts";
import { Segmented, Select } from "../common/controls/controls.tsx";
import { Muted, Row } from "../common/controls/layout.tsx";
import { Loaded, Notice } from "../common/controls/states.tsx";
import { navigate } from "../common/route.ts";
import { EfficiencyTab } from "./EfficiencyTab.tsx";
import { InjectionsTab } from "./InjectionsTab.tsx";
import { MapTab } from "./MapTab.tsx";
import { injectionsQuery, sensitivityQuery } from "./queries.ts";
import styles from "./Sensitivity.module.css";
import { VolumeTab } from "./VolumeTab.tsx";
import { WeightTab } from "./WeightTab.tsx";

const TABS = [
  ["efficiency", "Efficiency"],
  ["injections", "Found and missed"],
  ["volume", "Volume and rate"],
  ["map", "Map"],
  ["weight", "H1 weight"],
] as const;

function cutsOf({ lowestFarPerDay, measure }: Sensitivity): Cut[] {
  const fars = USUAL_FARS.filter((far) => far >= (lowestFarPerDay ?? Infinity));
  return ["trigger", ...fars, ...(measure.rankedBy === "model" ? ["score" as const] : [])];
}

type Props = {
  run: RunSummary;
  set: InjectionSetInfo;
  /** The address after the set's number: the tab, and an injection to open. */
  params: string[];
  /** Stands in for the volume, where the set cannot give one. */
  noVolume: ReactNode;
};

function Injections({ run, set, params, viewpoint }: Omit<Props, "noVolume"> & { viewpoint: Viewpoint }) {
  const path = `#/sensitivity/${run.id}/${set.id}/injections`;
  return (
    <Loaded query={useQuery(injectionsQuery(run, set, viewpoint))}>
      {(rows) => <InjectionsTab rows={rows} engine={run.settings.engine} path={path} openId={params[1]} />}
    </Loaded>
  );
}

export function SetFigures({ run, set, params, noVolume }: Props) {
  const [viewpoint, setViewpoint] = useState<Viewpoint>({});
  const query = useQuery(sensitivityQuery(run, set, viewpoint));
  const [tab] = TABS.find(([name]) => name === params[0]) ?? TABS[0];
  const rankings: [RankedBy, string][] = [
    ["model", `Model ${run.modelId}`],
    ["statistic", statisticName(run.settings.engine)],
  ];
  return (
    <Loaded query={query}>
      {(figures) => (
        <>
          <Row>
            <Segmented
              label="Show"
              value={tab}
              options={TABS}
              onChange={(name) => navigate(`#/sensitivity/${run.id}/${set.id}/${name}`)}
            />
            <span className={styles.spacer} />
            {tab !== "weight" && (
              <>
                {run.modelId !== null && (
                  <Segmented
                    label="Rank by"
                    value={viewpoint.by ?? "model"}
                    options={rankings}
                    onChange={(by) => setViewpoint({ by, cut: viewpoint.cut === "score" ? undefined : viewpoint.cut })}
                  />
                )}
                <Muted>Found at</Muted>
                <Select<Cut>
                  label="Found at"
                  value={viewpoint.cut ?? figures.cut}
                  options={cutsOf(figures).map((cut) => [cut, describeCut(cut)] as const)}
                  onChange={(cut) => setViewpoint({ ...viewpoint, cut })}
                />
              </>
            )}
          </Row>
          {tab !== "weight" && figures.notes.length > 0 && <Notice>{figures.notes.join(" ")}</Notice>}
          {tab === "efficiency" && <EfficiencyTab figures={figures} />}
          {tab === "injections" && <Injections run={run} set={set} params={params} viewpoint={viewpoint} />}
          {tab === "volume" && (figures.volumes ? <VolumeTab figures={figures} volumes={figures.volumes} /> : noVolume)}
          {tab === "map" && (figures.volumes ? <MapTab figures={figures} volumes={figures.volumes} /> : noVolume)}
          {tab === "weight" && <WeightTab run={run} set={set} />}
        </>
      )}
    </Loaded>
  );
}
