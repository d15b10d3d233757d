import { Dialog as Radix } from "radix-ui";
import { Fragment, type ReactNode } from "react";
import { Explained } from "../terms/Term.tsx";
import { Button } from "./controls.tsx";
import styles from "./layout.module.css";

type Children = { children: ReactNode };

/** The frame of a view: its title, a line of summary, its main actions, and the rest of the window. */
export function View({
  title,
  summary,
  actions,
  children,
}: Children & { title: string; summary?: ReactNode; actions?: ReactNode }) {
  return (
    <div className={styles.view}>
      <header>
        <h1>{title}</h1>
        <p className={styles.summary}>
          <Explained>{summary}</Explained>
        </p>
        {actions}
      </header>
      <div className={styles.body}>{children}</div>
    </div>
  );
}

/** Shares out the room left, by CSS grid tracks such as "280px 1fr". */
export function Split({
  columns = "minmax(0, 1fr)",
  rows = "minmax(0, 1fr)",
  children,
}: Children & { columns?: string; rows?: string }) {
  return (
    <div className={styles.split} style={{ gridTemplateColumns: columns, gridTemplateRows: rows }}>
      {children}
    </div>
  );
}

type PanelProps = Children & { title: string; actions?: ReactNode; caption?: ReactNode; padded?: boolean };

export function Panel({ title, actions, caption, padded, children }: PanelProps) {
  return (
    <section className={styles.panel} aria-label={title}>
      <header>
        <h2>
          <Explained>{title}</Explained>
        </h2>
        {actions}
      </header>
      <div className={styles.content} data-padded={padded} tabIndex={padded ? 0 : undefined}>
        {children}
      </div>
      {caption && (
        <footer>
          <Explained>{caption}</Explained>
        </footer>
      )}
    </section>
  );
}

export function Row({ children }: Children) {
  return <div className={styles.row}>{children}</div>;
}

export function Muted({ children }: Children) {
  return (
    <span className={styles.muted}>
      <Explained>{children}</Explained>
    </span>
  );
}

type Named = { items: readonly (readonly [name: string, value: ReactNode])[] };

/** Named values, one a line. */
export function Figures({ items }: Named) {
  return (
    <dl className={styles.figures}>
      {items.map(([name, value]) => (
        <Fragment key={name}>
          <dt>
            <Explained>{name}</Explained>
          </dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

/** Headline values, side by side. */
export function Tiles({ items }: Named) {
  return (
    <dl className={styles.tiles}>
      {items.map(([name, value]) => (
        <div key={name}>
          <dt>
            <Explained>{name}</Explained>
          </dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

type DialogProps = Children & {
  title: string;
  description: string;
  width?: number;
  /** At the right, over an undimmed view, for a choice that is made by looking at it. */
  isAside?: boolean;
  actions?: ReactNode;
  onClose: () => void;
};

/** Radix would take a term for a control, whose explanation would then open unasked and swallow the first Escape. */
function focusFirstControl(event: Event): void {
  const dialog = event.target as HTMLElement;
  const tabbable = dialog.querySelectorAll<HTMLElement>(
    ':is(button, input, select, textarea, [tabindex="0"]):not(:disabled)',
  );
  if (![...tabbable].some((element) => element.dataset.term)) return;
  event.preventDefault();
  ([...tabbable].find((element) => !element.dataset.term) ?? dialog).focus();
}

/** Modal for as long as it is rendered. */
export function Dialog({
  title,
  description,
  width = 440,
  isAside,
  actions,
  onClose,
  children,
}: Omit<DialogProps, "children"> & Partial<Children>) {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className={styles.overlay} data-aside={isAside} />
        <Radix.Content
          className={styles.dialog}
          data-aside={isAside}
          style={{ width }}
          onOpenAutoFocus={focusFirstControl}
        >
          <div>
            <Radix.Title>{title}</Radix.Title>
            <Radix.Description className={styles.muted}>
              <Explained isInLabel>{description}</Explained>
            </Radix.Description>
          </div>
          {children}
          <div className={styles.dialogActions}>
            <Button onClick={onClose}>Close</Button>
            {actions}
          </div>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
