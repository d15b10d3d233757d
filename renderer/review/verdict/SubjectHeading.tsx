import { detectorsOf } from "../../../core/detector/network.ts";
import type { SubjectDetails } from "../../../main/api/review/types.ts";
import { Badge } from "../../common/controls/controls.tsx";
import { Figures, Muted, Row } from "../../common/controls/layout.tsx";
import { formatFixed, formatUtc } from "../../common/format.ts";
import styles from "./VerdictPanel.module.css";

function placeFigures({ gps, network, slideSeconds, injection, trigger }: SubjectDetails): [string, string][] {
  const detectors = detectorsOf(network);
  const slid = detectors.filter((detector) => slideSeconds[detector]);
  const figures = slid.map((detector): [string, string] => [
    `${detector}'s own time`,
    (gps + slideSeconds[detector]!).toFixed(3),
  ]);
  if (!injection) return figures;
  figures.push(
    ["Injected at", injection.gps.toFixed(3)],
    ["Optimal SNR", formatFixed(injection.networkSnr, 1)],
    [
      `In ${detectors.join(", ")}`,
      detectors.map((detector) => formatFixed(injection.snrs[detector] ?? null, 1)).join(", "),
    ],
  );
  if (!trigger && injection.bestStatistic !== null)
    figures.push(["Best statistic here", formatFixed(injection.bestStatistic, 3)]);
  return figures;
}

/** When it is, and what: a slide or an injection must never pass for a candidate. */
export function SubjectHeading({ details }: { details: SubjectDetails }) {
  const { gps, network, source, trigger, known } = details;
  const figures = placeFigures(details);
  return (
    <div className={styles.heading}>
      <strong>{gps.toFixed(3)}</strong>
      <Muted>
        {formatUtc(gps, "ms")} UTC · {network}
      </Muted>
      <Row>
        {source === "background" && <Badge tone="warning">Time slide</Badge>}
        {source === "missed" && <Badge tone="warning">Simulated injection</Badge>}
        {!trigger && <Badge>Nothing triggered</Badge>}
        {known && <Badge tone="accent">{known}</Badge>}
      </Row>
      {figures.length > 0 && <Figures items={figures} />}
    </div>
  );
}
