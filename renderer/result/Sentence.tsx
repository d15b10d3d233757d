import type { CSSProperties } from "react";
import type { Result, Source } from "../../core/analysis/result.ts";
import styles from "./Result.module.css";

function addressOf({ runs, candidates, bestId }: Result, source: Source): string {
  const runId = candidates.find(({ id }) => id === bestId)?.runId ?? runs[0]!.id;
  const addresses: Record<Source, string> = {
    data: `#/runs/${runs[0]!.id}`,
    significance: `#/significance/${runId}`,
    sensitivity: `#/sensitivity/${runs[0]!.id}`,
    candidate: `#/review/result/${bestId}`,
  };
  return addresses[source];
}

/** The answer. Each figure in it links to where it was measured. */
export function Sentence({ result }: { result: Result }) {
  const tone = result.verdict === "none" || result.verdict === null ? "axis" : "good";
  return (
    <p className={styles.sentence} data-testid="answer" style={{ "--tone": `var(--${tone})` } as CSSProperties}>
      {result.sentenceParts.map(({ text, source }, place) =>
        source ? (
          <a key={place} href={addressOf(result, source)}>
            {text}
          </a>
        ) : (
          text
        ),
      )}
    </p>
  );
}
