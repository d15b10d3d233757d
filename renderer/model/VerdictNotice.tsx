import type { ReactNode } from "react";
import type { StatedVerdict } from "../../main/api/model/types.ts";
import { Badge } from "../common/controls/controls.tsx";
import { Explained } from "../common/terms/Term.tsx";
import styles from "./Model.module.css";

const TONES = { better: "good", worse: "danger", unclear: "muted" } as const;

/** Whether the new ranking is better than the old. `children` are what can be done about it. */
export function VerdictNotice({ verdict, children }: { verdict: StatedVerdict | null; children?: ReactNode }) {
  return (
    <section className={styles.verdict} aria-label="Verdict">
      <Badge tone={verdict ? TONES[verdict.outcome] : "muted"}>{verdict?.title ?? "No verdict"}</Badge>
      <span>
        <Explained>
          {verdict?.text ?? "That needs slides and injections, in data that neither ranking learned from."}
        </Explained>
      </span>
      {children}
    </section>
  );
}
