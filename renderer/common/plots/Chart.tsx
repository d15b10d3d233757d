import { CustomChart, LineChart, ScatterChart } from "echarts/charts";
import {
  DataZoomInsideComponent,
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TooltipComponent,
} from "echarts/components";
import { type ECElementEvent, type EChartsType, init, use as register } from "echarts/core";
import { CanvasRenderer, SVGRenderer } from "echarts/renderers";
import { useEffectEvent, useId, useLayoutEffect, useRef } from "react";
import { FONT_FAMILY } from "../../../plots/axes.ts";
import type { Palette } from "../../../plots/palette.ts";
import type { Plot } from "../../../plots/plot.ts";
import { Button } from "../controls/controls.tsx";
import { usePalette } from "../theme/theme.ts";
import styles from "./Chart.module.css";
import { savePlot } from "./paper.ts";

// Only what is listed here is bundled.
register([
  CanvasRenderer,
  SVGRenderer,
  CustomChart,
  LineChart,
  ScatterChart,
  DataZoomInsideComponent,
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TooltipComponent,
]);

/** Beside every chart, for its save buttons, which so cover no part of it. */
export const SAVE_STRIP_PIXELS = 16;

export type Cursor = { grid: number; x: number; y: number };

type Props = {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  /** Called again when it, the theme or the size changes: keep it stable with `useCallback`. */
  plot: Plot;
  /** In pixels; without it the chart fills its flex parent. */
  height?: number;
  onClick?: (event: ECElementEvent) => void;
  /** The pointer's place in the axes' units; null outside every grid. */
  onCursor?: (cursor: Cursor | null) => void;
};

export function Chart({ label, plot, height, onClick, onCursor }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType>(null);
  const gridCount = useRef(0);
  const palette = usePalette();
  const id = useId();

  const draw = useEffectEvent((currentPlot: Plot = plot, colours: Palette = palette) => {
    if (!chart.current) return;
    const option = currentPlot(colours, { width: chart.current.getWidth(), height: chart.current.getHeight() });
    gridCount.current = [option.grid].flat().length;
    const textStyle = { fontFamily: FONT_FAMILY, color: colours.muted };
    chart.current.setOption({ animation: false, backgroundColor: colours.panel, textStyle, ...option }, true);
  });
  const click = useEffectEvent((event: ECElementEvent) => onClick?.(event));
  const point = useEffectEvent((pixel: number[] | null) => {
    if (!onCursor) return;
    for (let grid = 0; pixel && grid < gridCount.current; grid++) {
      if (!chart.current?.containPixel({ gridIndex: grid }, pixel)) continue;
      const [x = 0, y = 0] = chart.current.convertFromPixel({ gridIndex: grid }, pixel);
      return onCursor({ grid, x, y });
    }
    onCursor(null);
  });

  useLayoutEffect(() => {
    const host = element.current!;
    const instance = init(host);
    chart.current = instance;
    instance.on("click", (event) => click(event));
    instance.getZr().on("mousemove", (event) => point([event.offsetX, event.offsetY]));
    instance.getZr().on("globalout", () => point(null));
    const observer = new ResizeObserver(() => {
      if (host.clientWidth === instance.getWidth() && host.clientHeight === instance.getHeight()) return;
      instance.resize();
      draw();
    });
    observer.observe(host);
    return () => {
      observer.disconnect();
      instance.dispose();
      chart.current = null;
    };
  }, []);
  useLayoutEffect(() => draw(plot, palette), [plot, palette]);

  return (
    <div className={styles.frame} style={height ? { flex: "none", height } : undefined}>
      <div
        ref={element}
        id={id}
        className={styles.chart}
        style={{ right: SAVE_STRIP_PIXELS }}
        role="img"
        aria-label={label}
      />
      <div className={styles.save} style={{ width: SAVE_STRIP_PIXELS }}>
        {(["png", "svg"] as const).map((format) => (
          <Button
            key={format}
            look="quiet"
            aria-label={`Save plot as ${format.toUpperCase()}`}
            aria-describedby={id}
            onClick={(event) => {
              savePlot(chart.current!, plot, label, format);
              // After a mouse click, Space and Enter should be the view's keys again.
              if (event.detail > 0) event.currentTarget.blur();
            }}
          >
            {format.toUpperCase()}
          </Button>
        ))}
      </div>
    </div>
  );
}
