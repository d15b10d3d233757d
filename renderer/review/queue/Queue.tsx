import { X } from "lucide-react";
import type { ReactNode } from "react";
import { describeCut } from "../../../core/ranking/cuts.ts";
import { labelTitle } from "../../../core/review/label-titles.ts";
import { SOURCES, type Source } from "../../../core/review/subject.ts";
import { statisticName } from "../../../core/search/engines.ts";
import type { RunSummary } from "../../../main/api/types.ts";
import { Button, Progress, Select } from "../../common/controls/controls.tsx";
import { Muted, Panel } from "../../common/controls/layout.tsx";
import { Empty, Loaded } from "../../common/controls/states.tsx";
import { formatCount } from "../../common/format.ts";
import { useKeys } from "../../common/keys.ts";
import { navigate } from "../../common/route.ts";
import { adjust, cycled } from "../settings.ts";
import { useResultRunIds } from "../use-result-runs.ts";
import styles from "./Queue.module.css";
import { QueueList } from "./QueueList.tsx";
import type { Filter, Order } from "./queue-order.ts";
import type { QueueState } from "./use-queue.ts";

const SOURCE_NAMES: Record<Source | "result", string> = {
  result: "Result (both engines)",
  candidates: "Candidates (zero lag)",
  background: "Background (time slides)",
  missed: "Missed injections",
};
const FILTER_NAMES: Partial<Record<Filter, string>> = {
  all: "All",
  unlabelled: "Unlabelled",
  disagrees: "Model differs",
  known: "Known",
};

function captionOf({ all, labelOf, labelledCount, isOfResult, query: { data } }: QueueState): ReactNode {
  if (data?.cut !== undefined) return `Not found at ${describeCut(data.cut)}, as in Sensitivity`;
  if (isOfResult) {
    const worth = all.filter(({ candidate }) => candidate!.isWorthVetting);
    const left = worth.filter((row) => labelOf(row) === null).length;
    return (
      <>
        {formatCount(worth.length)} worth vetting, {left > 0 ? formatCount(left) : "none"} left ·{" "}
        <a href="#/result">The answer</a>
      </>
    );
  }
  const leftOut = data?.leftOut ? `; ${formatCount(data.leftOut)} quieter not listed` : "";
  return `${formatCount(labelledCount)} of ${formatCount(all.length)} labelled${leftOut}`;
}

function Similarity({ queue: { likeOf, likeness, setExample } }: { queue: QueueState }) {
  if (!likeOf) return null;
  const { done = 0, total = 1, keys = null } = likeness.data ?? {};
  return (
    <div className={styles.likeness}>
      <span role="status">
        {likeness.error?.message ?? `${keys ? "Most like" : "Comparing with"} ${likeOf.gps.toFixed(2)}`}
      </span>
      <Button look="quiet" icon={X} aria-label="Back to the queue's own order" onClick={() => setExample(undefined)} />
      {!keys && !likeness.error && <Progress label="Triggers compared" done={done} total={total} />}
    </div>
  );
}

type Props = { run: RunSummary; source: Source; queue: QueueState; onOpen: (key: string) => void };

export function Queue({ run, source, queue, onOpen }: Props) {
  const { all, rows, position, query, order, orders, filter, filters, isOfResult } = queue;
  const sources = useResultRunIds()?.includes(run.id) || isOfResult ? (["result", ...SOURCES] as const) : SOURCES;
  const shownSource = isOfResult ? "result" : source;
  const openSource = (to: Source | "result") =>
    navigate(to === "result" ? "#/review/result/candidates" : `#/review/${run.id}/${to}`, { replace: true });
  const name = statisticName(run.settings.engine);
  const orderNames: Record<Order, string> = {
    best: source === "missed" ? "By SNR" : run.backgroundSeconds > 0 ? "By FAR" : "By rank",
    score: "By score",
    statistic: `By ${name}`,
    time: "By time",
    doubt: "Least sure",
  };
  const orderOptions = orders.map((own) => [own, orderNames[own]] as const);

  // Another order or filter is a new question, and its answer is at the top.
  function choose(choice: { order: Order } | { filter: Filter }) {
    if ("order" in choice) queue.setExample(undefined);
    adjust(choice);
    onOpen(source);
  }
  useKeys({
    o: (event) => choose({ order: cycled(orders, order, event) }),
    v: (event) => choose({ filter: cycled(filters, filter, event) }),
    a: (event) => openSource(cycled<Source | "result">(sources, shownSource, event)),
  });

  return (
    <Panel
      title="Queue"
      caption={captionOf(queue)}
      actions={
        <Muted>
          {position >= 0 && `${formatCount(position + 1)} of `}
          {formatCount(rows.length)}
        </Muted>
      }
    >
      <div className={styles.choices}>
        <Select
          label="Source"
          value={shownSource}
          options={sources.map((own) => [own, SOURCE_NAMES[own]] as const)}
          onChange={openSource}
        />
        <Select
          label="Show"
          value={filter}
          options={filters.map((own) => [own, FILTER_NAMES[own] ?? labelTitle(own)] as const)}
          onChange={(chosen) => choose({ filter: chosen })}
        />
        <Select
          label="Order"
          value={queue.likeOf ? "alike" : order}
          options={queue.likeOf ? [...orderOptions, ["alike", "By likeness"] as const] : orderOptions}
          onChange={(chosen) => chosen !== "alike" && choose({ order: chosen })}
        />
      </div>
      <Similarity queue={queue} />
      <Loaded query={query}>
        {() =>
          rows.length > 0 ? (
            <QueueList queue={queue} statisticName={name} onOpen={onOpen} />
          ) : (
            all.length > 0 && <Empty title="None here">No trigger passes this filter.</Empty>
          )
        }
      </Loaded>
    </Panel>
  );
}
