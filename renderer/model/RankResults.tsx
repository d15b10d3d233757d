import type { RetrainingState } from "../../main/api/model/types.ts";
import { Panel } from "../common/controls/layout.tsx";
import { plural } from "../common/format.ts";
import { Explained } from "../common/terms/Term.tsx";
import { type Choice, KeepOrDrop } from "./KeepOrDrop.tsx";
import styles from "./Model.module.css";
import { ToLabelPanel } from "./ToLabelPanel.tsx";
import { VerdictNotice } from "./VerdictNotice.tsx";

/** For a run whose search learns its own rank, with no classifier. */
export function RankResults({ state: { relearned, toLabel }, choice }: { state: RetrainingState; choice: Choice }) {
  return (
    <div className={styles.results}>
      {relearned && (
        <VerdictNotice verdict={relearned.verdict}>
          <KeepOrDrop {...choice} verdict={relearned.verdict} />
        </VerdictNotice>
      )}
      <Panel title={`The rank of run ${choice.runId}`} padded>
        <p className={styles.text}>
          <Explained>
            This search learns its own rank from the run, and uses no classifier. Retrain learns it anew with your
            labels, and sets it against the old one on the same injections, at the same false-alarm rate.
          </Explained>
        </p>
        <p className={styles.text}>
          {relearned
            ? `It was last retrained with ${plural(relearned.labels, "label")}.`
            : "It has not been retrained."}
        </p>
      </Panel>
      <ToLabelPanel runId={choice.runId} candidates={toLabel} />
    </div>
  );
}
