import type { CandidateToLabel } from "../../main/api/model/types.ts";
import { Muted, Panel } from "../common/controls/layout.tsx";
import styles from "./Model.module.css";

export function ToLabelPanel({ runId, candidates }: { runId: number; candidates: CandidateToLabel[] }) {
  return (
    <Panel title="Label these next" padded>
      {candidates.length === 0 && <Muted>Run {runId} shows no unlabelled candidate.</Muted>}
      <ol className={styles.toLabel}>
        {candidates.map(({ id, gps, reason }) => (
          <li key={id}>
            <a href={`#/review/${runId}/${id}`}>{gps.toFixed(3)}</a> <Muted>{reason}</Muted>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
