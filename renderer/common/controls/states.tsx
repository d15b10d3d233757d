import type { UseQueryResult } from "@tanstack/react-query";
import { CircleAlert, Info, type LucideIcon, TriangleAlert, X } from "lucide-react";
import type { CSSProperties, ReactNode } from "react";
import type { Problem } from "../../../main/api/types.ts";
import { baseName, plural } from "../format.ts";
import { Explained } from "../terms/Term.tsx";
import { Button } from "./controls.tsx";
import styles from "./states.module.css";

/** Stands where there is nothing yet, and says what to do next. */
export function Empty({
  icon: Icon,
  title,
  action,
  children,
}: {
  icon?: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}) {
  return (
    <div className={styles.empty}>
      {Icon && <Icon size={30} strokeWidth={1.4} aria-hidden />}
      <strong>{title}</strong>
      <p>
        <Explained>{children}</Explained>
      </p>
      {action}
    </div>
  );
}

const ICONS = { muted: Info, warning: TriangleAlert, danger: CircleAlert };

export function Notice({
  tone = "muted",
  onDismiss,
  children,
}: {
  tone?: keyof typeof ICONS;
  onDismiss?: () => void;
  children: ReactNode;
}) {
  const Icon = ICONS[tone];
  return (
    <div
      className={styles.notice}
      role={tone === "danger" ? "alert" : "status"}
      style={{ "--tone": `var(--${tone})` } as CSSProperties}
    >
      <Icon size={15} aria-hidden />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long message scrolls, by keyboard too */}
      <div tabIndex={0}>
        <Explained>{children}</Explained>
      </div>
      {onDismiss && <Button look="quiet" icon={X} aria-label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}

/** Why a mutation failed, if it did. */
export function Failure({ of }: { of: { error: Error | null; reset: () => void } }) {
  return (
    of.error && (
      <Notice tone="danger" onDismiss={of.reset}>
        {of.error.message}
      </Notice>
    )
  );
}

export function Problems({ problems, onDismiss }: { problems: readonly Problem[]; onDismiss?: () => void }) {
  if (problems.length === 0) return null;
  const lines = problems.map(({ path, message }) =>
    message.includes(baseName(path)) ? message : `${path}: ${message}`,
  );
  return (
    <Notice tone="warning" onDismiss={onDismiss}>
      <b>{plural(problems.length, "file")} could not be used.</b>
      {`\n${lines.join("\n")}`}
    </Notice>
  );
}

/** A query's answer once it is there; until then a quiet wait, or the reason why it failed. */
export function Loaded<T>({ query, children }: { query: UseQueryResult<T>; children: (data: T) => ReactNode }) {
  if (query.data !== undefined) return children(query.data);
  if (!query.error)
    return <p className={styles.loading}>{query.isPaused ? "Waiting for Flyby to answer…" : "Loading…"}</p>;
  return (
    <div className={styles.empty}>
      <Notice tone="danger">{query.error.message}</Notice>
      <Button onClick={() => query.refetch()}>Try again</Button>
    </div>
  );
}
