import { formatScore, formatSigma } from "../../../core/format.ts";
import { describeWholeFar } from "../../../core/ranking/background-notes.ts";
import { statisticName } from "../../../core/search/engines.ts";
import type { Trigger } from "../../api/types.ts";
import { table, threeDigits } from "./output.ts";

/** `known` names, by id, the triggers that are known events or glitches. */
export function triggerTable(triggers: readonly Trigger[], known?: ReadonlyMap<number, string>): string {
  if (triggers.length === 0) return "No triggers.";
  const rows = triggers.map((trigger) => {
    const bounded = (value: number | null) =>
      value === null ? "–" : `${trigger.farIsBound ? "< " : ""}${threeDigits(value)}`;
    return [
      String(trigger.id),
      trigger.gps.toFixed(3),
      trigger.utc,
      trigger.network,
      trigger.statistic.toFixed(3),
      trigger.score === null ? "–" : formatScore(trigger.score, 4),
      bounded(trigger.farPerDay),
      trigger.farRangePerDay?.map((end) => Number(end.toPrecision(2))).join("–") ?? "–",
      bounded(trigger.pValue),
      formatSigma(trigger.sigma, trigger.farIsBound),
      trigger.label ?? "–",
      [known?.get(trigger.id), ...trigger.flags, describeWholeFar(trigger), trigger.note].filter(Boolean).join(" "),
    ];
  });
  const dependent = new Set(triggers.filter((trigger) => !trigger.farIsIndependent).map((trigger) => trigger.network));
  const caveats = [...dependent].map(
    (network) => `${network}'s false-alarm rates are not independent: the model learned from some of this data.`,
  );
  return [
    table(
      [
        "ID",
        "GPS",
        "UTC",
        "Network",
        statisticName(triggers[0]!.engine),
        "Score",
        "FAR/day",
        "90% range",
        "p",
        "σ",
        "Label",
        "Remarks",
      ],
      rows,
    ),
    ...caveats,
  ].join("\n");
}
