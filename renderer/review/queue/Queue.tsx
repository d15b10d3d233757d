import { X } from "lucide-react";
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
import { adjust, cycled, settings } from "../settings.ts";
import styles from "./Queue.module.css";
import { QueueList } from "./QueueList.tsx";
import { FILTERS, type Filter, ORDERS, type Order } from "./queue-order.ts";
import type { QueueState } from "./use-queue.ts";

const SOURCE_NAMES: Record<Source, string> = {
  candidates: "Candidates (zero lag)",
  background: "Background (time slides)",
  missed: "Missed injections",
};
const SOURCE_OPTIONS = SOURCES.map((source) => [source, SOURCE_NAMES[source]] as const);
const FILTER_NAMES: Partial<Record<Filter, string>> = {
  all: "All",
  unlabelled: "Unlabelled",
  disagrees: "Model differs",
  known: "Known",
};
const FILTER_OPTIONS = FILTERS.map((name) => [name, FILTER_NAMES[name] ?? labelTitle(name)] as const);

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
  const { filter, order } = settings.useValue();
  const { all, rows, position, labelledCount, query } = queue;
  const name = statisticName(run.settings.engine);
  const orderNames: Record<Order, string> = {
    best: source === "missed" ? "By SNR" : run.backgroundSeconds > 0 ? "By FAR" : "By rank",
    score: "By score",
    statistic: `By ${name}`,
    time: "By time",
    doubt: "Least sure",
  };
  const orders = ORDERS.filter((own) => run.modelId !== null || own === order || (own !== "score" && own !== "doubt"));

  const orderOptions = orders.map((own) => [own, orderNames[own]] as const);

  // Another order or filter is a new question, and its answer is at the top.
  function choose(choice: { order: Order } | { filter: Filter }) {
    if ("order" in choice) queue.setExample(undefined);
    adjust(choice);
    onOpen(source);
  }
  useKeys({
    o: (event) => choose({ order: cycled(orders, order, event) }),
    v: (event) => choose({ filter: cycled(FILTERS, filter, event) }),
    a: (event) => onOpen(cycled(SOURCES, source, event)),
  });

  const cut = query.data?.cut;
  const leftOut = query.data?.leftOut ? `; ${formatCount(query.data.leftOut)} quieter not listed` : "";
  return (
    <Panel
      title="Queue"
      caption={
        cut === undefined
          ? `${formatCount(labelledCount)} of ${formatCount(all.length)} labelled${leftOut}`
          : `Not found at ${describeCut(cut)}, as in Sensitivity`
      }
      actions={
        <Muted>
          {position >= 0 && `${formatCount(position + 1)} of `}
          {formatCount(rows.length)}
        </Muted>
      }
    >
      <div className={styles.choices}>
        <Select label="Source" value={source} options={SOURCE_OPTIONS} onChange={onOpen} />
        <Select
          label="Show"
          value={filter}
          options={FILTER_OPTIONS}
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
