import { memo, type PointerEvent, type ReactNode, useCallback, useMemo, useState } from "react";
import type { Site } from "../../core/detector/antenna.ts";
import { DETECTORS } from "../../core/detector/network.ts";
import { antennaPattern } from "../../core/waveform/preview.ts";
import { grid, linearAxis } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { picture } from "../../plots/shapes.ts";
import { Select } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Chart } from "../common/plots/Chart.tsx";
import { paintEnergy } from "../common/plots/SpectrogramStack.tsx";
import styles from "./WaveformView.module.css";

const { PI } = Math;
const [COLUMNS, ROWS] = [96, 48];
const MARGINS = { left: 50, right: 48, top: 12, bottom: 42 };
const SITES = (["Network", ...DETECTORS, "K1"] as const).map((name) => [name, name] as const);
const colourBar = paintEnergy({ values: Float32Array.from({ length: 64 }, (_, i) => i), columns: 1, rows: 64 }, 63);

type Props = {
  gps: number;
  ra: number;
  dec: number;
  actions: ReactNode;
  onChange: (place: { ra: number; dec: number }) => void;
};

export const SkyPanel = memo(function SkyPanel({ gps, ra, dec, actions, onChange }: Props) {
  const [site, setSite] = useState<Site | "Network">("Network");
  const image = useMemo(() => {
    const values = antennaPattern(site === "Network" ? DETECTORS : [site], gps, COLUMNS, ROWS);
    return paintEnergy({ values, columns: COLUMNS, rows: ROWS }, 1);
  }, [site, gps]);
  const plot = useCallback<Plot>(
    (palette, size) => ({
      grid: [grid(MARGINS), grid({ ...MARGINS, left: size.width - MARGINS.right + 8, width: 8 })],
      xAxis: [
        linearAxis(palette, "Right ascension (rad)", { min: 0, max: 2 * PI, ticks: [0, 2, 4, 6], hideGrid: true }),
        { gridIndex: 1, type: "value", show: false },
      ],
      yAxis: [
        linearAxis(palette, "Declination (rad)", {
          min: -PI / 2,
          max: PI / 2,
          ticks: [-1, 0, 1],
          hideGrid: true,
          nameGap: 34,
        }),
        {
          ...linearAxis(palette, "", { min: 0, max: 1, ticks: [0, 0.5, 1], gridIndex: 1, hideGrid: true }),
          position: "right",
        },
      ],
      series: [
        picture(0, image),
        picture(1, colourBar),
        {
          type: "scatter",
          data: [[ra - 2 * PI * Math.floor(ra / (2 * PI)), dec]],
          symbolSize: 10,
          silent: true,
          clip: false,
          z: 5,
          itemStyle: { color: "#fff", borderColor: "#000", borderWidth: 1.5, opacity: 1 },
        },
      ],
    }),
    [image, ra, dec],
  );

  function point({ buttons, clientX, clientY, currentTarget }: PointerEvent) {
    const { left, right, top, bottom } = currentTarget.getBoundingClientRect();
    const x = (clientX - left - MARGINS.left) / (right - left - MARGINS.left - MARGINS.right);
    const y = (clientY - top - MARGINS.top) / (bottom - top - MARGINS.top - MARGINS.bottom);
    if (buttons !== 1 || Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.5) return;
    onChange({ ra: Number((2 * PI * x).toFixed(2)), dec: Number((PI * (0.5 - y)).toFixed(2)) });
  }

  return (
    <Panel
      title="Sky"
      actions={
        <>
          <Select label="Antenna pattern of" value={site} options={SITES} onChange={setSite} />
          {actions}
        </>
      }
      caption={`Antenna pattern √(F₊² + F×²)${site === "Network" ? ", r.m.s. of H1, L1 and V1" : ` of ${site}`}. Click or drag to move the source.`}
    >
      <div className={styles.sky} onPointerDown={point} onPointerMove={point}>
        <Chart label="The antenna pattern on the sky, with the source marked" plot={plot} />
      </div>
    </Panel>
  );
});
