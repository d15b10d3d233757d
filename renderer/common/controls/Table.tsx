import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, useRef } from "react";
import { Explained } from "../terms/Term.tsx";
import styles from "./Table.module.css";

/** Columns with no `width`, in pixels, share what is left. */
export type Column<T> = { title: string; cell: (row: T) => ReactNode; width?: number; numeric?: boolean };

type Props<T> = { label: string; columns: readonly Column<T>[]; rows: readonly T[]; isCurrent?: (row: T) => boolean };

const ROW_PIXELS = 30;

/** Draws only the rows in sight, so it takes any number of them. */
export function Table<T>({ label, columns, rows, isCurrent }: Props<T>) {
  const scroller = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PIXELS,
    overscan: 12,
  });
  const shown = virtual.getVirtualItems();
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, by keyboard too
    <div ref={scroller} className={styles.scroller} tabIndex={0}>
      <div style={{ height: virtual.getTotalSize() + ROW_PIXELS, paddingTop: shown[0]?.start }}>
        <table className={styles.table} aria-label={label} aria-rowcount={rows.length + 1}>
          <thead>
            <tr aria-rowindex={1}>
              {columns.map(({ title, width, numeric }) => (
                <th key={title} scope="col" style={{ width }} data-numeric={numeric}>
                  <Explained>{title}</Explained>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ index }) => (
              <tr key={index} aria-rowindex={index + 2} aria-current={isCurrent?.(rows[index]!)}>
                {columns.map(({ title, cell, numeric }) => (
                  <td key={title} data-numeric={numeric}>
                    {cell(rows[index]!)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
