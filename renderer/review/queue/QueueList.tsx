import { useVirtualizer } from "@tanstack/react-virtual";
import { Flag } from "lucide-react";
import { useEffect, useId, useRef } from "react";
import { probabilityOf } from "../../../core/classifier/cross-fit.ts";
import type { QueueRow } from "../../../main/api/review/types.ts";
import { LabelBadge } from "../../common/controls/badges.tsx";
import { formatBounded, formatScore, formatSigma } from "../../common/format.ts";
import styles from "./Queue.module.css";
import type { QueueState } from "./use-queue.ts";

const ROW_PIXELS = 46;
const rowPixels = () => ROW_PIXELS;

const farInWords = ({ farPerDay, farIsBound }: QueueRow) =>
  farPerDay === undefined ? "" : `${formatBounded(farPerDay, farIsBound ?? false)} /d`;

function figuresOf(row: QueueRow, statisticName: string): string {
  const { statistic, logit, network, snr, farPerDay, candidate } = row;
  if (candidate) {
    const pAstro = candidate.kind === "merger" ? "" : ` · ${formatScore(candidate.pAstro, 2)}`;
    return `${candidate.kind} · ${formatSigma(candidate.sigma, candidate.farIsBound)}σ${pAstro}`;
  }
  if (statistic === undefined) return "no trigger";
  if (snr !== undefined && farPerDay !== undefined) return `found only at ${farInWords(row)}`;
  const second = logit === undefined ? network : `score ${formatScore(probabilityOf(logit), 2)}`;
  return `${statisticName} ${statistic.toFixed(2)} · ${second}`;
}

const significanceOf = (row: QueueRow) => (row.snr === undefined ? farInWords(row) : `SNR ${row.snr.toFixed(1)}`);

type Props = { queue: QueueState; statisticName: string; onOpen: (key: string) => void };

export function QueueList({ queue: { rows, position, labelOf }, statisticName, onOpen }: Props) {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => list.current,
    estimateSize: rowPixels,
    overscan: 4,
    scrollPaddingStart: ROW_PIXELS,
    scrollPaddingEnd: 2 * ROW_PIXELS,
  });
  const shown = virtual.getVirtualItems();
  useEffect(() => {
    if (position >= 0) virtual.scrollToIndex(position);
  }, [position, virtual]);

  return (
    <div
      ref={list}
      className={styles.list}
      role="listbox"
      aria-label="Triggers"
      tabIndex={0}
      aria-activedescendant={shown.some(({ index }) => index === position) ? `${id}-${position}` : undefined}
    >
      <div style={{ height: virtual.getTotalSize() }}>
        {shown.map(({ index, start }) => {
          const row = rows[index]!;
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list holds the focus, and the view's keys move in it
            <div
              key={row.key}
              id={`${id}-${index}`}
              className={styles.row}
              style={{ top: start, height: ROW_PIXELS }}
              role="option"
              aria-selected={index === position}
              data-minor={row.candidate?.isWorthVetting === false}
              aria-posinset={index + 1}
              aria-setsize={rows.length}
              onClick={() => onOpen(row.key)}
            >
              <div>
                <b>{row.gps.toFixed(2)}</b>
                {row.isFlagged && <Flag size={12} role="img" aria-label="Flagged" />}
                <LabelBadge label={labelOf(row)} />
              </div>
              <div>
                <small data-known={Boolean(row.known)} title={row.candidate && "Kind · significance · p_astro"}>
                  {row.known ?? figuresOf(row, statisticName)}
                </small>
                <small>{significanceOf(row)}</small>
              </div>
            </div>
          );
        })}
      </div>
    </div>
  );
}
