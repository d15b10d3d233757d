import { useQuery } from "@tanstack/react-query";
import { Check, ChevronLeft, ChevronRight } from "lucide-react";
import { type MouseEvent, memo, useEffect, useId, useLayoutEffect, useMemo, useRef, useState } from "react";
import { probabilityOf } from "../../../core/classifier/cross-fit.ts";
import { STACK_ORDER } from "../../../core/detector/network.ts";
import type { QueueRow } from "../../../main/api/review/types.ts";
import { USUAL_MOST_ENERGY } from "../../../plots/colour-range.ts";
import { queryClient } from "../../common/api/client.ts";
import { LabelBadge } from "../../common/controls/badges.tsx";
import { Button } from "../../common/controls/controls.tsx";
import { Muted, Panel } from "../../common/controls/layout.tsx";
import { Notice } from "../../common/controls/states.tsx";
import { formatCount, formatScore } from "../../common/format.ts";
import { useKeys } from "../../common/keys.ts";
import { InputImage, inputColours, inputMostEnergy } from "../InputImage.tsx";
import { thumbnailsQuery } from "../queries.ts";
import { adjust, cycled, MOST_ENERGIES, settings } from "../settings.ts";
import styles from "./ContactSheet.module.css";
import type { QueueState } from "./use-queue.ts";

const LEAST_TILE = { width: 92, height: 165 };

/** A detector outside the network is left blank, so that it does not pass for a quiet one. */
const Thumbnail = memo(
  ({ pixels, network, mostEnergy }: { pixels: Uint8Array; network: string; mostEnergy: number | "auto" }) => {
    const top = inputMostEnergy(pixels, mostEnergy);
    const colours = inputColours(pixels, top);
    const size = colours.length / STACK_ORDER.length;
    for (const [i, detector] of STACK_ORDER.entries())
      if (!network.includes(detector)) colours.fill(0, i * size, (i + 1) * size);
    return (
      <>
        <InputImage colours={colours} />
        {mostEnergy === "auto" && top !== USUAL_MOST_ENERGY && <span className={styles.fitted}>0–{top}</span>}
      </>
    );
  },
);

function useGrid() {
  const ref = useRef<HTMLDivElement>(null);
  const [columns, setColumns] = useState(0);
  const [lines, setLines] = useState(0);
  useLayoutEffect(() => {
    const measure = () => {
      setColumns(Math.max(1, Math.floor(ref.current!.clientWidth / LEAST_TILE.width)));
      setLines(Math.max(1, Math.floor(ref.current!.clientHeight / LEAST_TILE.height)));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, []);
  return { ref, columns, lines };
}

type Props = {
  runId: number;
  queue: QueueState;
  selection: readonly QueueRow[];
  onSelect: (rows: QueueRow[]) => void;
  onOpen: (key: string | undefined) => void;
};

/** The page of the queue that holds the open trigger, as the classifier's images. */
export function ContactSheet({ runId, queue: { rows, position, labelOf }, selection, onSelect, onOpen }: Props) {
  const id = useId();
  const { mostEnergy } = settings.useValue();
  const { ref, columns, lines } = useGrid();
  const size = columns * lines;
  const at = Math.max(0, position);
  const first = size && at - (at % size);
  const page = useMemo(() => rows.slice(first, first + size), [rows, first, size]);
  const keysOf = (own: readonly QueueRow[]) => own.map(({ key }) => key);
  const images = useQuery({ ...thumbnailsQuery(runId, page), enabled: page.length > 0 });
  const selected = new Set(keysOf(selection));
  const following = useMemo(() => rows.slice(first + size, first + 2 * size), [rows, first, size]);
  useEffect(() => {
    if (following.length > 0) void queryClient.prefetchQuery(thumbnailsQuery(runId, following));
  }, [runId, following]);

  const add = (more: readonly QueueRow[]) => onSelect([...selection, ...more.filter(({ key }) => !selected.has(key))]);
  const toggle = (row: QueueRow) =>
    selected.has(row.key) ? onSelect(selection.filter(({ key }) => key !== row.key)) : add([row]);
  function moveTo(wanted: number, extendsSelection = false) {
    const to = Math.max(0, Math.min(rows.length - 1, wanted));
    if (extendsSelection) add(rows.slice(Math.min(at, to), Math.max(at, to) + 1));
    onOpen(rows[to]?.key);
  }
  function click(event: MouseEvent, index: number) {
    if (event.ctrlKey || event.metaKey) toggle(rows[index]!);
    moveTo(index, event.shiftKey);
  }
  const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns };
  useKeys({
    ...Object.fromEntries(
      Object.entries(moves).flatMap(([key, steps]) => [
        [key, () => moveTo(at + steps)],
        [`shift+${key}`, () => moveTo(at + steps, true)],
      ]),
    ),
    PageUp: () => moveTo(first - size),
    PageDown: () => moveTo(first + size),
    " "() {
      if (rows[position]) toggle(rows[position]);
      moveTo(position + 1);
    },
    "mod+a": () => add(page),
    Enter: () => adjust({ isSheet: false }),
    e: (event) => adjust({ mostEnergy: cycled(MOST_ENERGIES, mostEnergy, event) }),
  });

  return (
    <Panel
      title="Contact sheet"
      caption={`L1, H1, V1 from the top; 0.7 s, energy 0–${mostEnergy === "auto" ? `${USUAL_MOST_ENERGY} unless marked` : mostEnergy}. Space or Shift+arrows select; a label's key labels the selection.`}
      actions={
        <>
          <span role="status">{selection.length > 0 && <b>{formatCount(selection.length)} selected</b>}</span>
          <Button onClick={() => (selection.length > 0 ? onSelect([]) : add(page))}>
            {selection.length > 0 ? "Select none" : "Select page"}
          </Button>
          <Muted>
            {formatCount(Math.min(first + 1, rows.length))}–{formatCount(first + page.length)}
          </Muted>
          <Button
            icon={ChevronLeft}
            aria-label="Page before"
            disabled={first === 0}
            onClick={() => moveTo(first - size)}
          />
          <Button
            icon={ChevronRight}
            aria-label="Next page"
            disabled={following.length === 0}
            onClick={() => moveTo(first + size)}
          />
        </>
      }
    >
      {images.error && <Notice tone="danger">{images.error.message}</Notice>}
      <div
        ref={ref}
        className={styles.sheet}
        style={{ gridTemplate: `repeat(${lines}, minmax(0, 1fr)) / repeat(${columns}, minmax(0, 1fr))` }}
        role="listbox"
        aria-label="Images"
        aria-multiselectable
        aria-activedescendant={position >= 0 && size > 0 ? `${id}-${position}` : undefined}
        tabIndex={0}
      >
        {page.map((row, i) => {
          const pixels = images.data?.get(row.key);
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the sheet holds the focus, and the view's keys move in it
            <div
              key={row.key}
              id={`${id}-${first + i}`}
              className={styles.tile}
              role="option"
              aria-selected={selected.has(row.key)}
              data-open={first + i === position}
              onClick={(event) => click(event, first + i)}
              onDoubleClick={() => adjust({ isSheet: false })}
            >
              <div>
                {pixels ? (
                  <Thumbnail pixels={pixels} network={row.network} mostEnergy={mostEnergy} />
                ) : (
                  images.data && <Muted>No trigger</Muted>
                )}
                {selected.has(row.key) && <Check size={18} aria-hidden />}
              </div>
              <small title={row.known ?? row.gps.toFixed(2)}>{row.known ?? `…${row.gps.toFixed(2).slice(-8)}`}</small>
              <small>
                <LabelBadge label={labelOf(row)} />
                {labelOf(row) === null &&
                  row.logit !== undefined &&
                  `score ${formatScore(probabilityOf(row.logit), 2)}`}
              </small>
            </div>
          );
        })}
      </div>
    </Panel>
  );
}
