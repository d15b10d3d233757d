import { useQuery } from "@tanstack/react-query";
import { useCallback, useMemo } from "react";
import type { DetectorFits } from "../../../core/review/rival-fits.ts";
import type { RunSummary } from "../../../main/api/types.ts";
import type { Plot } from "../../../plots/plot.ts";
import { Muted } from "../../common/controls/layout.tsx";
import { Loaded } from "../../common/controls/states.tsx";
import { Chart } from "../../common/plots/Chart.tsx";
import { Explained } from "../../common/terms/Term.tsx";
import { fitsQuery } from "../queries.ts";
import type { Band } from "./aligned-strain.ts";
import styles from "./Evidence.module.css";
import { fitPlot, fitTraces } from "./fit-plot.ts";
import type { Scene } from "./scene.ts";

type Props = { scene: Scene; band: Band | null };

function SnrTable({ fits }: { fits: DetectorFits[] }) {
  const rows = [
    ["Fly-by template", fits.map(({ template }) => template)],
    [`Merger of ${fits[0]!.merger?.name}`, fits.flatMap(({ merger }) => merger ?? [])],
    ["Unrelated glitches", fits.flatMap(({ glitch }) => glitch ?? [])],
  ] as const;
  return (
    <table className={styles.snrs} aria-label="SNR of each fit">
      <thead>
        <tr>
          <th scope="col">
            <Explained>SNR of each fit</Explained>
          </th>
          {fits.map(({ detector }) => (
            <th key={detector} scope="col">
              {detector}
            </th>
          ))}
          <th scope="col">Together</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(
          ([name, own]) =>
            own.length > 0 && (
              <tr key={name}>
                <th scope="row">{name}</th>
                {own.map((fit, i) => (
                  <td key={fits[i]!.detector}>
                    {fit === fits[i]!.glitch && <Muted>near {fit.name}: </Muted>}
                    {fit.snr.toFixed(1)}
                  </td>
                ))}
                <td>{Math.hypot(...own.map(({ snr }) => snr)).toFixed(1)}</td>
              </tr>
            ),
        )}
      </tbody>
    </table>
  );
}

function Fits({ fits, scene, band }: Props & { fits: DetectorFits[] }) {
  const traces = useMemo(() => fits.map((own) => fitTraces(own, scene, band)), [fits, scene, band]);
  const plot = useCallback<Plot>((palette, size) => fitPlot(traces, scene.gps, palette, size), [traces, scene.gps]);
  return (
    <>
      <Chart label="The template and its rivals over each detector's strain, the residual, and the SNR" plot={plot} />
      <SnrTable fits={fits} />
    </>
  );
}

/** The template that found a trigger, and the best merger and glitch, against each detector's strain. */
export function TemplateFit({ run, ...props }: Props & { run: RunSummary }) {
  const query = useQuery(fitsQuery(run, props.scene.key));
  return (
    <div className={styles.main}>
      <Loaded query={query}>{(fits) => <Fits fits={fits} {...props} />}</Loaded>
    </div>
  );
}
