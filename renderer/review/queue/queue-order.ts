import { VERDICTS, verdictOf } from "../../../core/classifier/label-classes.ts";
import type { QueueRow } from "../../../main/api/review/types.ts";

export const FILTERS = ["all", "unlabelled", "disagrees", "known", ...VERDICTS] as const;
export type Filter = (typeof FILTERS)[number];

export const ORDERS = ["best", "score", "statistic", "time", "doubt"] as const;
export type Order = (typeof ORDERS)[number];

export type LabelOf = (row: Pick<QueueRow, "key" | "label">) => string | null;

/** Lowest first; a row without the figure goes last. */
const SORT_KEYS: Record<Exclude<Order, "best">, (row: QueueRow) => number> = {
  score: ({ logit }) => -(logit ?? -Number.MAX_VALUE),
  statistic: ({ statistic }) => -(statistic ?? -Number.MAX_VALUE),
  time: ({ gps }) => gps,
  doubt: ({ logit }) => Math.abs(logit ?? Number.MAX_VALUE),
};

/** The engine gives rows best first, and ties stay so. */
export function sortRows(rows: readonly QueueRow[], order: Order): readonly QueueRow[] {
  if (order === "best") return rows;
  const keys = Float64Array.from(rows, SORT_KEYS[order]);
  const indexes = Array.from(rows, (_, i) => i).sort((a, b) => keys[a]! - keys[b]!);
  return indexes.map((i) => rows[i]!);
}

/** As in training: a signal is positive, unsure is neither, and every other label is negative. */
export function disagrees(logit: number | undefined, label: string | null): boolean {
  return logit !== undefined && label !== null && label !== "unsure" && logit > 0 !== (label === "signal");
}

export function filterOf(filter: Filter, labelOf: LabelOf): (row: QueueRow) => boolean {
  if (filter === "all") return () => true;
  if (filter === "known") return (row) => row.known !== undefined;
  if (filter === "disagrees") return (row) => disagrees(row.logit, labelOf(row));
  return (row) => {
    const label = labelOf(row);
    return (label === null ? "unlabelled" : verdictOf(label)) === filter;
  };
}

/**
 * The row `steps` places on among those that pass, or the last there is that way. The one to start from need not
 * pass: a label may have taken it out. From no row, that is from −1, a step forward gives the first.
 */
export function neighbour(
  sorted: readonly QueueRow[],
  passes: (row: QueueRow) => boolean,
  from: number,
  steps: number,
): QueueRow | undefined {
  let found: QueueRow | undefined;
  for (let i = from + Math.sign(steps), left = Math.abs(steps); left > 0 && sorted[i]; i += Math.sign(steps)) {
    if (passes(sorted[i]!)) [found, left] = [sorted[i], left - 1];
  }
  return found;
}
