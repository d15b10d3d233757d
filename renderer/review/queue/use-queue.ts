import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import type { Source } from "../../../core/review/subject.ts";
import type { QueueRow } from "../../../main/api/review/types.ts";
import type { RunSummary } from "../../../main/api/types.ts";
import { type LabelledQueue, queueQuery } from "../queries.ts";
import { settings } from "../settings.ts";
import { FILTERS, filterOf, type LabelOf, neighbour, ORDERS, sortRows } from "./queue-order.ts";
import { useLikeness } from "./use-likeness.ts";

const NO_ROWS: QueueRow[] = [];

export type QueueState = ReturnType<typeof useQueue>;

/** The rows of `result`, or else of one source of the run: all of them, in the order and under the filter chosen, and the place of `key` among them. */
export function useQueue(
  run: RunSummary,
  source: Source,
  key: string | undefined,
  result?: UseQueryResult<LabelledQueue>,
) {
  const chosen = settings.useValue();
  const ofRun = useQuery({ ...queueQuery(run, source), enabled: !result });
  const query = result ?? ofRun;
  // Scores and statistics of different engines do not compare.
  const orders = ORDERS.filter(
    (own) => own === "best" || own === "time" || (!result && (own === "statistic" || run.modelId !== null)),
  );
  const filters = FILTERS.filter((own) => own !== "disagrees" || !result);
  const order = orders.includes(chosen.order) ? chosen.order : "best";
  const filter = filters.includes(chosen.filter) ? chosen.filter : "all";
  const { rows: all = NO_ROWS, relabelled } = query.data ?? {};
  const [example, setExample] = useState<{ key: string; gps: number; source: Source }>();
  const likeOf = example?.source === source ? example : undefined;
  const likeness = useLikeness(run, likeOf?.key);
  const alike = likeness.data?.keys;

  const sorted = useMemo(() => {
    if (!alike) return sortRows(all, order);
    const byKey = new Map(all.map((row) => [row.key, row]));
    return alike.flatMap((other) => byKey.get(other) ?? []);
  }, [all, order, alike]);
  const { labelOf, passes, labelledCount } = useMemo(() => {
    const labelOf: LabelOf = (row) => (relabelled?.has(row.key) ? relabelled.get(row.key) : row.label) ?? null;
    const labelledCount = all.reduce((count, row) => count + Number(labelOf(row) !== null), 0);
    return { labelOf, passes: filterOf(filter, labelOf), labelledCount };
  }, [all, relabelled, filter]);
  const rows = useMemo(() => (filter === "all" ? sorted : sorted.filter(passes)), [sorted, filter, passes]);
  const sortedPosition = useMemo(() => sorted.findIndex((row) => row.key === key), [sorted, key]);
  const position = useMemo(() => rows.findIndex((row) => row.key === key), [rows, key]);

  const current = sorted[sortedPosition];
  const step = (steps: number, also: (row: QueueRow) => boolean = () => true) =>
    neighbour(sorted, (row) => passes(row) && also(row), sortedPosition, steps);
  const isSecondPass = !["all", "unlabelled", "known"].includes(filter);

  return {
    query,
    isOfResult: result !== undefined,
    order,
    orders,
    filter,
    filters,
    all,
    rows,
    /** In `rows`; −1 if the subject is not among them. */
    position,
    current,
    labelOf,
    labelledCount,
    likeOf,
    likeness,
    setExample,
    step,
    /** Under a filter of labels, the analyst is going over labelled triggers again. */
    isSecondPass,
    /** Where a label leads. From a candidate that Result holds worth vetting, that is only to another such. */
    nextToVet(steps: 1 | -1, isOpen = (row: QueueRow) => isSecondPass || labelOf(row) === null) {
      const staysWithBest = current?.candidate?.isWorthVetting && !isSecondPass;
      return step(steps, (row) => isOpen(row) && (!staysWithBest || row.candidate!.isWorthVetting));
    },
  };
}
