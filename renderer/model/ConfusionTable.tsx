import { Fragment } from "react";
import type { NetworkComparison } from "../../main/api/model/types.ts";
import { formatCount } from "../common/format.ts";
import type { Side } from "./comparison-charts.tsx";
import styles from "./Model.module.css";

type Props = { counts: NetworkComparison["counts"]; sides: Side[]; step: number };

export function ConfusionTable({ counts, sides, step }: Props) {
  const scored = sides.flatMap(({ name, performance }) => {
    const accepted = performance.accepted[step];
    return accepted ? { name, accepted } : [];
  });
  const rows = [
    { title: "Triggered injections", kind: "injections", total: counts.triggered, isSignal: true },
    { title: "Slide triggers", kind: "background", total: counts.background, isSignal: false },
    { title: "Labelled signals", kind: "labelledSignals", total: counts.labelledSignals, isSignal: true },
    { title: "Labelled non-signals", kind: "labelledNoise", total: counts.labelledNoise, isSignal: false },
  ] as const;
  return (
    <table className={styles.confusion} aria-label="Confusion table">
      <thead>
        <tr>
          <td rowSpan={2} />
          {scored.map(({ name }) => (
            <th key={name} scope="colgroup" colSpan={2}>
              {name}
            </th>
          ))}
        </tr>
        <tr>
          {scored.map(({ name }) => (
            <Fragment key={name}>
              <th scope="col">Accepts</th>
              <th scope="col">Rejects</th>
            </Fragment>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows
          .filter(({ total }) => total > 0)
          .map(({ title, kind, total, isSignal }) => (
            <tr key={kind}>
              <th scope="row">{title}</th>
              {scored.map(({ name, accepted: { [kind]: count } }) => (
                <Fragment key={name}>
                  <td data-wrong={!isSignal && count > 0}>{formatCount(count)}</td>
                  <td data-wrong={isSignal && count < total}>{formatCount(total - count)}</td>
                </Fragment>
              ))}
            </tr>
          ))}
      </tbody>
    </table>
  );
}
