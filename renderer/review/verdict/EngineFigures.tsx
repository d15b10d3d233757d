import { useQuery } from "@tanstack/react-query";
import { type ByDetector, detectorsOf } from "../../../core/detector/network.ts";
import type { OtherEngine, TemplateFigures } from "../../../main/api/review/engine-figures.ts";
import type { Trigger } from "../../../main/api/types.ts";
import { answer, api, byId } from "../../common/api/client.ts";
import { runsQuery } from "../../common/api/queries.ts";
import { Figures, Muted } from "../../common/controls/layout.tsx";
import { formatBounded, formatFixed, formatLag, NONE } from "../../common/format.ts";
import { Explained } from "../../common/terms/Term.tsx";
import styles from "./VerdictPanel.module.css";

type Items = Parameters<typeof Figures>[0]["items"];

function templateItems({ network, correlations }: Trigger, figures: TemplateFigures): Items {
  const detectors = detectorsOf(network);
  const each = (values: ByDetector<number>) =>
    detectors.map((name) => formatFixed(values[name] ?? null, 1)).join(" · ");
  const lags = detectors.slice(1).map((name) => (correlations[name] ? formatLag(correlations[name].lagSeconds) : NONE));
  return [
    ["Template", `${figures.template}, about ${formatFixed(figures.meanHz, 0)} Hz`],
    [`SNR ${detectors.join(" ")}`, each(figures.snrs)],
    ["Reduced χ²", each(figures.reducedChiSquares)],
    ["Delay", lags.join(" · ")],
  ];
}

function otherItems({ runId, engine, trigger, jointFar }: OtherEngine): Items {
  const link = trigger && <a href={`#/review/${runId}/${trigger.id}`}>both engines</a>;
  return [
    ["Found by", link ?? `not by ${engine}`],
    ["FAR over both engines", formatBounded(jointFar?.perDay ?? null, jointFar?.isBound ?? false)],
  ];
}

/** What the template search measured, and what the other engine made of the same time. */
export function EngineFigures({ trigger, isInResult }: { trigger: Trigger; isInResult: boolean }) {
  const runs = useQuery(runsQuery).data ?? [];
  const others = runs.filter(({ settings, status }) => settings.engine !== trigger.engine && status === "finished");
  const { data } = useQuery({
    queryKey: [
      "run",
      trigger.runId,
      "engines",
      trigger.id,
      trigger.rank,
      others.map((run) => [run.id, run.modelId, run.isBlind]),
    ],
    queryFn: ({ signal }) => answer(api.triggers[":id"].engines.$get(byId(trigger.id), { init: { signal } })),
  });
  if (!data) return null;
  return (
    <>
      <Figures
        items={[
          ...(data.template ? templateItems(trigger, data.template) : []),
          ...(data.other && !isInResult ? otherItems(data.other) : []),
        ]}
      />
      {data.rankReason && (
        <p className={styles.reason}>
          <b>Why it ranks here.</b> <Explained>{data.rankReason}</Explained>
        </p>
      )}
      {!isInResult && data.other?.jointFar?.isIndependent === false && trigger.farIsIndependent && (
        <Muted>
          The FAR over both is not independent: run {data.other.runId}'s model learned from some of this data.
        </Muted>
      )}
    </>
  );
}
