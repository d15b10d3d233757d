import { CornerDownRight } from "lucide-react";
import type { ModelInfo } from "../../main/api/model/types.ts";
import { Badge } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { inLineage } from "./lineage.ts";
import styles from "./Model.module.css";

const MOST_INDENTS = 5;

export function ModelList({ models, shownId }: { models: ModelInfo[]; shownId: number | undefined }) {
  return (
    <Panel title="Models">
      <ul className={styles.lineage}>
        {inLineage(models).map(({ model: { id, name, parentId, isActive }, depth }) => (
          <li key={id}>
            <a
              href={`#/model/${id}`}
              title={name}
              aria-current={id === shownId}
              style={{ paddingLeft: 12 * Math.min(MOST_INDENTS, Math.max(1, depth)) }}
            >
              {parentId !== null && <CornerDownRight size={13} role="img" aria-label={`From model ${parentId}:`} />}
              <b>{id}</b> <span className={styles.name}>{name}</span> {isActive && <Badge tone="good">active</Badge>}
            </a>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
