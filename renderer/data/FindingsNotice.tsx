import type { Finding, FindingKind } from "../../core/signal/findings.ts";
import { Notice } from "../common/controls/states.tsx";

const SUMMARIES: Record<FindingKind, string> = {
  filtered: "filtered, and searched in a narrower band",
  whitened: "whitened, which gives no distances",
  rescaled: "not at the scale of strain, which gives no distances",
  white: "a flat spectrum",
  copied: "the same noise, which is left out",
  padded: "padding, which is left out",
  jump: "a jump between files, which is left out",
};

/** What the samples showed. Several are folded under a line, so that the timeline and the files keep their room. */
export function FindingsNotice({ findings }: { findings: readonly Finding[] }) {
  if (findings.length === 0) return null;
  const summary = [...Map.groupBy(findings, ({ kind }) => kind)].map(
    ([kind, own]) => `${[...new Set(own.flatMap(({ detectors }) => detectors))].join(", ")}: ${SUMMARIES[kind]}.`,
  );
  return (
    <Notice tone="warning">
      {findings.length === 1 ? (
        findings[0]!.message
      ) : (
        <details>
          <summary>{summary.join(" ")}</summary>
          {findings.map(({ message }) => message).join("\n")}
        </details>
      )}
    </Notice>
  );
}
