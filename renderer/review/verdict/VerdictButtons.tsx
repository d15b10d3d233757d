import type { ReactNode } from "react";
import { VERDICTS, type Verdict } from "../../../core/classifier/label-classes.ts";
import { labelTitle } from "../../../core/review/label-titles.ts";
import { Button } from "../../common/controls/controls.tsx";
import styles from "./VerdictPanel.module.css";

type Props = {
  chosen: Verdict | null;
  isDisabled: (verdict: Verdict) => boolean;
  onChoose: (verdict: Verdict) => void;
  children?: ReactNode;
};

export function VerdictButtons({ chosen, isDisabled, onChoose, children }: Props) {
  return (
    <div className={styles.labels}>
      {VERDICTS.map((verdict) => (
        <Button
          key={verdict}
          aria-keyshortcuts={verdict[0]}
          aria-pressed={chosen === verdict}
          disabled={isDisabled(verdict)}
          onClick={() => onChoose(verdict)}
        >
          {labelTitle(verdict)}
          <kbd aria-hidden>{verdict[0]}</kbd>
        </Button>
      ))}
      {children}
    </div>
  );
}
