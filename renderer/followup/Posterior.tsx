import { useState } from "react";
import { PARAMETERS } from "../../core/inference/parameters.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Panel, Split } from "../common/controls/layout.tsx";
import { DegeneracyChart } from "./DegeneracyChart.tsx";
import styles from "./FollowupPanel.module.css";
import type { FollowupReply } from "./followup-query.ts";
import { MarginalChart } from "./MarginalChart.tsx";
import { SkyMap } from "./SkyMap.tsx";

const POSTERIOR_VIEWS = [
  ["single", "Each"],
  ["joint", "Pairs"],
  ["prior", "Prior"],
] as const;
const CAPTIONS = {
  single: "Median and 90%. Grey is the prior.",
  joint: "Mass trades against speed and eccentricity; distance follows.",
  prior: "Where a posterior looks like its prior, the data say nothing.",
};

/** Where and what the source is, if it is a fly-by. */
export function Posterior({ followup }: { followup: Extract<FollowupReply, { hasPosterior: true }> }) {
  const [view, setView] = useState<keyof typeof CAPTIONS>("single");
  return (
    <Split rows="minmax(0, 1fr) minmax(0, 1.6fr)">
      <SkyMap places={followup.samples} />
      <Panel
        title="If it is a fly-by"
        actions={<Segmented label="Posteriors" value={view} options={POSTERIOR_VIEWS} onChange={setView} />}
        caption={CAPTIONS[view]}
        padded={view === "prior"}
      >
        {view === "single" && (
          <div className={styles.marginals}>
            {PARAMETERS.map((name) => (
              <MarginalChart key={name} name={name} marginal={followup.marginals[name]} />
            ))}
          </div>
        )}
        {view === "joint" && <DegeneracyChart followup={followup} />}
        {view === "prior" && (
          <p>
            {followup.prior} {followup.mergerPrior}
          </p>
        )}
      </Panel>
    </Split>
  );
}
