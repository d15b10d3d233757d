import { Tooltip } from "radix-ui";
import { Children, memo, type ReactNode } from "react";
import { findTerms, GLOSSARY, type TermKey } from "./glossary.ts";
import styles from "./Term.module.css";

/** In a control's label it takes no focus, which is the control's. */
type Place = { isInLabel?: boolean };

/** A term of the field, which explains itself under the pointer or the keyboard's focus. Not for use inside a button. */
export const Term = memo(({ of, isInLabel, children }: Place & { of: TermKey; children?: ReactNode }) => {
  const { name, title, meaning } = GLOSSARY[of];
  return (
    <Tooltip.Provider delayDuration={250}>
      <Tooltip.Root>
        <Tooltip.Trigger asChild>
          <span className={styles.term} data-term={of} tabIndex={isInLabel ? undefined : 0}>
            {children ?? name}
          </span>
        </Tooltip.Trigger>
        <Tooltip.Portal>
          <Tooltip.Content className={styles.meaning} sideOffset={4} collisionPadding={8}>
            <b>{title}</b> {meaning}
          </Tooltip.Content>
        </Tooltip.Portal>
      </Tooltip.Root>
    </Tooltip.Provider>
  );
});

/** Makes a `Term` of each term in the plain text among its children. Elements pass as they are. */
export function Explained({ isInLabel, children }: Place & { children: ReactNode }) {
  return Children.map(children, (child) =>
    typeof child === "string"
      ? findTerms(child).map(({ text, at, term }) =>
          term ? (
            <Term key={at} of={term} isInLabel={isInLabel}>
              {text}
            </Term>
          ) : (
            text
          ),
        )
      : child,
  );
}
