import { memo, type PointerEvent, type ReactNode, useCallback } from "react";
import { memoize } from "../../core/numerics/memoize.ts";
import { captureEdge } from "../../core/waveform/eob/capture.ts";
import { LEAST_PERIASTRON } from "../../core/waveform/eob/orbit.ts";
import { grid, legend, logAxis, type Point } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { band } from "../../plots/shapes.ts";
import { Panel } from "../common/controls/layout.tsx";
import { formatNumber } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import styles from "./WaveformView.module.css";

const SPEEDS = { min: 0.01, max: 0.8 };
const IMPACTS = { min: 3, max: 3000 };
const MARGINS = { left: 62, right: 14, top: 26, bottom: 42 };
const CURVE_POINTS = 12;
/** The curve hardly moves within this step of ln ν, and need not be found again for each notch of a slider. */
const RATIO_STEP = 0.25;

const along = ({ min, max }: typeof SPEEDS, share: number) => min * (max / min) ** share;
const edgeAt = memoize(captureEdge);
const curveAt = memoize((steps: number) => {
  const speeds = Array.from({ length: CURVE_POINTS }, (_, i) => along(SPEEDS, i / (CURVE_POINTS - 1)));
  return speeds.map((speed) => ({ speed, ...captureEdge(0.25 * Math.exp(RATIO_STEP * steps), speed) }));
}, 32);

type Props = {
  nu: number;
  speed: number;
  impact: number;
  actions?: ReactNode;
  onChange: (changes: { speed: number; impact: number }) => void;
};

export const CapturePanel = memo(function CapturePanel({ nu, speed, impact, actions, onChange }: Props) {
  const edge = edgeAt(nu, speed);
  const plot = useCallback<Plot>(
    (palette) => {
      const others = curveAt(Math.round(Math.log(4 * nu) / RATIO_STEP)).filter(
        (at) => Math.abs(Math.log(at.speed / speed)) > 0.1,
      );
      // It passes through the exact edge at the source's own speed, so that the source is on the right side of it.
      const curve = [...others, { speed, ...edge }].sort((a, b) => a.speed - b.speed);
      const [captured, tooClose] = (["captured", "tooClose"] as const).map((name) =>
        curve.map((at): Point => [at.speed, at[name]]),
      );
      const floor = curve.map((at): Point => [at.speed, Math.min(IMPACTS.min, at.captured)]);
      return {
        grid: grid(MARGINS),
        legend: { ...legend(palette, ["Captured", `Within ${LEAST_PERIASTRON} M`]), selectedMode: false },
        xAxis: logAxis(palette, "Speed at infinity (c)", {
          ...SPEEDS,
          ticks: [0.01, 0.03, 0.1, 0.3, 0.8],
          hideGrid: true,
        }),
        yAxis: logAxis(palette, "Impact (GM/c²)", { ...IMPACTS, ticks: [10, 100, 1000], nameGap: 42, hideGrid: true }),
        series: [
          band("Captured", palette.danger, 0.25, floor, captured!),
          band(`Within ${LEAST_PERIASTRON} M`, palette.warning, 0.5, captured!, tooClose!),
          {
            type: "scatter",
            data: [[speed, impact]],
            symbolSize: 8,
            silent: true,
            z: 5,
            itemStyle: { color: palette.text, opacity: 1 },
          },
        ],
      };
    },
    [nu, speed, impact, edge],
  );

  function point({ buttons, clientX, clientY, currentTarget, target }: PointerEvent) {
    const { left, right, top, bottom } = currentTarget.getBoundingClientRect();
    const x = (clientX - left - MARGINS.left) / (right - left - MARGINS.left - MARGINS.right);
    const y = (bottom - MARGINS.bottom - clientY) / (bottom - top - MARGINS.top - MARGINS.bottom);
    if (buttons !== 1 || !(target instanceof HTMLCanvasElement) || Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.5)
      return;
    onChange({ speed: Number(along(SPEEDS, x).toPrecision(3)), impact: Number(along(IMPACTS, y).toPrecision(3)) });
  }

  const close = edge.tooClose > edge.captured ? `, and EOB holds from ${formatNumber(edge.tooClose)}` : "";
  return (
    <Panel
      title="Capture"
      actions={actions}
      caption={`At this speed capture begins below ${formatNumber(edge.captured)}\u00a0GM/c²${close}. Click to move the source.`}
    >
      <div className={styles.sky} onPointerDown={point} onPointerMove={point}>
        <Chart label="Where capture begins, over speed and impact parameter, with the source marked" plot={plot} />
      </div>
    </Panel>
  );
});
