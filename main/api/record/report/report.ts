import { formatDuration, formatUtc, plural } from "../../../../core/format.ts";
import { rankName } from "../../../../core/search/engines.ts";
import { type Content, facts, html, warning } from "../../../formats/report/markup.ts";
import { page } from "../../../formats/report/page.ts";
import type { RunRecord } from "../run-record.ts";
import { candidatesPart, type FindEvidence, verdictsPart } from "./candidates-part.ts";
import { dataPart, provenancePart, settingsPart } from "./run-parts.ts";
import { sensitivityPart } from "./sensitivity-part.ts";
import { significancePart } from "./significance-part.ts";

function summaryPart(record: RunRecord): Content {
  const { simulation, isBlind, status, progress, span, settings, model } = record;
  const ranking = rankName(settings.engine, model !== null);
  return [
    simulation !== null &&
      warning(html`<b>Simulated data.</b> This run searched a simulation (${simulation}), not a detector's data.`),
    isBlind && warning(html`<b>Blind.</b> The zero lag has not been opened, and nothing of it is in this report.`),
    status !== "finished" &&
      warning(
        html`<b>Not complete (${status}).</b> These results are of ${progress.doneChunks} of its ${plural(progress.totalChunks, "chunk")}.`,
      ),
    facts([
      ["Search", `Close hyperbolic encounters of black holes, by the ${settings.engine} engine`],
      ["From", `GPS ${span.startGps.toFixed(3)}, ${formatUtc(span.startGps)} UTC`],
      ["To", `GPS ${span.endGps.toFixed(3)}, ${formatUtc(span.endGps)} UTC`],
      ["Searched", formatDuration(record.searchedSeconds)],
      [
        "Background",
        `${plural(record.backgroundTriggers, "trigger")} in ${formatDuration(record.backgroundSeconds)} of slides`,
      ],
      ["Zero lag", isBlind ? "Blind" : plural(record.triggers.length, "trigger")],
      ["Ranked by", model ? `${ranking}, of model ${model.id} (${model.name})` : ranking],
    ]),
  ];
}

export function reportOf(record: RunRecord, findEvidence: FindEvidence, top: number): string {
  return page(`Flyby run ${record.id}${record.simulation === null ? "" : " (simulated data)"}`, [
    summaryPart(record),
    significancePart(record),
    !record.isBlind && [candidatesPart(record, findEvidence, top), verdictsPart(record)],
    sensitivityPart(record),
    settingsPart(record),
    dataPart(record),
    provenancePart(record),
  ]);
}
