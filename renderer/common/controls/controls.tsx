import type { LucideIcon } from "lucide-react";
import { type ComponentProps, type ReactNode, useId, useRef } from "react";
import type { Palette } from "../../../plots/palette.ts";
import { meaningsIn } from "../terms/glossary.ts";
import { Explained } from "../terms/Term.tsx";
import styles from "./controls.module.css";

type Look = { look?: "plain" | "primary" | "quiet"; icon?: LucideIcon };

export function Button({ look, icon: Icon, children, ...rest }: Look & ComponentProps<"button">) {
  return (
    <button type="button" className={styles.button} data-look={look} title={rest["aria-label"]} {...rest}>
      {Icon && <Icon size={14} aria-hidden />}
      {children}
    </button>
  );
}

export function LinkButton({ look, icon: Icon, children, href }: Look & { href: string; children: ReactNode }) {
  return (
    <a className={styles.button} data-look={look} href={href}>
      {Icon && <Icon size={14} aria-hidden />}
      {children}
    </a>
  );
}

type Choice<T> = {
  label: string;
  value: T;
  options: readonly (readonly [value: T, text: string])[];
  onChange: (value: T) => void;
};

/** One of a few choices, all in sight. */
export function Segmented<T extends string | number>({ label, value, options, onChange }: Choice<T>) {
  const id = useId();
  return (
    <div className={styles.segmented} role="radiogroup" aria-labelledby={id}>
      <span id={id}>
        <Explained isInLabel>{label}</Explained>
      </span>
      <div>
        {options.map(([option, text]) => (
          <label key={option} title={meaningsIn(text)}>
            <input
              type="radio"
              name={id}
              checked={option === value}
              onChange={() => onChange(option)}
              // After a mouse click the arrows should move through the view again, not through these choices.
              onClick={(event) => event.detail > 0 && event.currentTarget.blur()}
            />
            {text}
          </label>
        ))}
      </div>
    </div>
  );
}

export function Select<T extends string | number>({
  label,
  value,
  options,
  onChange,
  id,
}: Choice<T> & { id?: string }) {
  const isByPointer = useRef(false);
  return (
    <select
      id={id}
      aria-label={label}
      title={meaningsIn(options.find(([option]) => option === value)?.[1] ?? "")}
      value={value}
      onPointerDown={() => {
        isByPointer.current = true;
      }}
      onKeyDown={() => {
        isByPointer.current = false;
      }}
      onChange={({ target }) => {
        onChange(options[target.selectedIndex]![0]);
        // A focused menu takes the letters; after a mouse choice they should be the view's keys again.
        if (isByPointer.current) target.blur();
      }}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function SelectField<T extends string | number>(props: Choice<T>) {
  const id = useId();
  return (
    <div className={styles.field}>
      <label htmlFor={id}>
        <Explained isInLabel>{props.label}</Explained>
      </label>
      <Select {...props} id={id} />
    </div>
  );
}

type TextFieldProps = Omit<ComponentProps<"input">, "onChange"> & {
  label: string;
  hint?: string;
  error?: string;
  onChange: (text: string) => void;
};

export function TextField({ label, hint, error, onChange, ...rest }: TextFieldProps) {
  const id = useId();
  return (
    <div className={styles.field}>
      <label htmlFor={id}>
        <Explained isInLabel>{label}</Explained>
      </label>
      <input
        id={id}
        aria-invalid={Boolean(error)}
        aria-describedby={`${id}-hint`}
        autoComplete="off"
        spellCheck={false}
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
      <small id={`${id}-hint`} role={error ? "alert" : undefined}>
        {error ?? hint}
      </small>
    </div>
  );
}

export function Checkbox({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}) {
  return (
    <label className={styles.checkbox}>
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      <span>
        <Explained isInLabel>{label}</Explained>
      </span>
    </label>
  );
}

export type Tone = keyof Palette;

export function Badge({ tone = "muted", children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span className={styles.badge} style={{ color: `var(--${tone})` }}>
      {children}
    </span>
  );
}

export function Progress({ label, done, total }: { label: string; done: number; total: number }) {
  return <progress className={styles.progress} aria-label={label} value={done} max={Math.max(1, total)} />;
}
