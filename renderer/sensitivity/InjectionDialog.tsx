import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { probabilityOf } from "../../core/classifier/cross-fit.ts";
import { detectorsOf } from "../../core/detector/network.ts";
import { type EngineName, statisticName } from "../../core/search/engines.ts";
import type { InjectionRow } from "../../main/api/sensitivity/types.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Dialog, Figures } from "../common/controls/layout.tsx";
import { Loaded } from "../common/controls/states.tsx";
import { formatBounded, formatFixed, formatNumber, formatScore, NONE } from "../common/format.ts";
import { SpectrogramStack } from "../common/plots/SpectrogramStack.tsx";
import { OUTCOMES } from "./InjectionScatter.tsx";
import { injectedStrainQuery } from "./queries.ts";
import styles from "./Sensitivity.module.css";

const SPANS = [0.5, 1, 2, 4].map((seconds) => [seconds, `${seconds} s`] as const);

export function InjectionDialog({
  row,
  engine,
  onClose,
}: {
  row: InjectionRow;
  engine: EngineName;
  onClose: () => void;
}) {
  const query = useQuery(injectedStrainQuery(row.id));
  const [spanSeconds, setSpanSeconds] = useState(0.5);
  return (
    <Dialog
      title={`Injection ${row.id}: ${OUTCOMES[row.outcome].name.toLowerCase()}`}
      description="A simulated fly-by, added to the run's strain in one of its time slides."
      width={1000}
      onClose={onClose}
      actions={<Segmented label="Span" value={spanSeconds} options={SPANS} onChange={setSpanSeconds} />}
    >
      <div className={styles.evidence}>
        <div>
          <Loaded query={query}>
            {(strains) => (
              <SpectrogramStack
                strains={strains}
                centreGps={row.gps}
                spanSeconds={spanSeconds}
                timeName={`Time (s) from GPS ${row.gps.toFixed(3)}`}
              />
            )}
          </Loaded>
        </div>
        <Figures
          items={[
            ["Masses", `${row.m1.toFixed(1)} + ${row.m2.toFixed(1)} M☉`],
            ["Top speed", `${row.vMax.toFixed(3)} c`],
            ["Eccentricity", row.e0.toFixed(3)],
            ["Distance", `${formatNumber(row.distanceMpc)} Mpc`],
            ...(row.redshift === null ? [] : [["Redshift", formatNumber(row.redshift, 2)] as const]),
            ["Network SNR", row.networkSnr.toFixed(1)],
            ...detectorsOf(row.network).map((name) => [`SNR in ${name}`, row.snrs[name]!.toFixed(1)] as const),
            [statisticName(engine), formatFixed(row.statistic, 3)],
            ["Score", row.logit === null ? NONE : formatScore(probabilityOf(row.logit), 3)],
            ["FAR (1/day)", formatBounded(row.farPerDay, row.farIsBound)],
          ]}
        />
      </div>
    </Dialog>
  );
}
