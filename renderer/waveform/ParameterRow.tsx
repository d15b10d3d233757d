import { memo, useId, useState } from "react";
import { type Choice, isAllowed, type Name, PARAMETERS, SLIDER_STEPS, sliderStep, sliderValue } from "./parameters.ts";
import styles from "./WaveformView.module.css";

type Props = { name: Name; value: number; isDerived: boolean; onChange: (changes: Partial<Choice["values"]>) => void };

const parse = (text: string) => (text.trim() ? Number(text.replace("−", "-")) : Number.NaN);

export const ParameterRow = memo(function ParameterRow({ name, value, isDerived, onChange }: Props) {
  const id = useId();
  const [draft, setDraft] = useState<string | null>(null);
  const parameter = PARAMETERS[name];
  const { label, unit, slider } = parameter;
  const text = Number.isFinite(value)
    ? String(Number(value.toPrecision(!slider ? 14 : Math.abs(value) < 0.1 ? 4 : 5)))
    : "";
  const set = (next: number) => onChange({ [name]: next });
  // Half a number is often out of range, so such a value counts only once the typing is over.
  const finish = () => {
    if (draft !== null) set(parse(draft));
    setDraft(null);
  };
  return (
    <div className={styles.parameter} data-derived={isDerived}>
      <label htmlFor={id}>{label}</label>
      {slider && (
        <input
          type="range"
          aria-label={label}
          aria-valuetext={text ? `${text} ${unit ?? ""}`.trim() : "none"}
          max={SLIDER_STEPS}
          value={sliderStep(parameter, value)}
          onChange={({ target }) => set(sliderValue(parameter, target.valueAsNumber))}
        />
      )}
      <input
        id={id}
        inputMode="decimal"
        autoComplete="off"
        spellCheck={false}
        aria-describedby={`${id}-unit`}
        aria-invalid={!isDerived && !isAllowed(parameter, value)}
        value={draft ?? text}
        onChange={({ target }) => {
          setDraft(target.value);
          if (isAllowed(parameter, parse(target.value))) set(parse(target.value));
        }}
        onBlur={finish}
        onKeyDown={({ key }) => key === "Enter" && finish()}
      />
      <span id={`${id}-unit`}>{unit}</span>
    </div>
  );
});
