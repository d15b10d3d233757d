import type { LegendComponentOption } from "echarts";
import { type EChartsType, graphic, init } from "echarts/core";
import { FONT_FAMILY } from "../../../plots/axes.ts";
import { PAPER } from "../../../plots/palette.ts";
import type { Plot, Size } from "../../../plots/plot.ts";
import { stretchPictures } from "../../../plots/shapes.ts";
import { download } from "../download.ts";
import { createStore } from "../store.ts";

/** Whether the view shows simulated data. A saved plot leaves the window's banner behind, and must say so itself. */
export const showsSimulation = createStore(false);

/** Over 400 dots an inch across both columns of a journal's page. */
const PNG_PIXELS = 3000;
/** Beyond these, lettering would be too small in print, or the axes cramped. */
const [LEAST_WIDTH, MOST_WIDTH, LEAST_HEIGHT] = [480, 760, 300];
const MARK_HEIGHT = 18;

/** The series that the analyst has switched off, and the zoom, are as on the screen. */
function copyState(from: EChartsType, to: EChartsType): void {
  const { legend = [], dataZoom = [] } = from.getOption() as {
    legend?: LegendComponentOption[];
    dataZoom?: { start: number; end: number }[];
  };
  if (legend.length > 0) to.setOption({ legend: legend.map(({ selected }) => ({ selected })) });
  if (dataZoom.length > 0) to.setOption({ dataZoom: dataZoom.map(({ start, end }) => ({ start, end })) });
}

function drawForPaper(shown: EChartsType, plot: Plot, renderer: "canvas" | "svg"): EChartsType {
  const width = Math.max(LEAST_WIDTH, Math.min(MOST_WIDTH, shown.getWidth()));
  const size: Size = { width, height: Math.max(LEAST_HEIGHT, Math.min(width, shown.getHeight())) };
  const chart = init(document.createElement("div"), null, { renderer, ...size, devicePixelRatio: PNG_PIXELS / width });
  const textStyle = { fontFamily: FONT_FAMILY, color: PAPER.text };
  chart.setOption({
    animation: false,
    progressive: 0,
    backgroundColor: "#ffffff",
    textStyle,
    ...plot(PAPER, size, true),
  });
  copyState(shown, chart);
  if (showsSimulation.get()) {
    const style = { text: "Simulated data", fill: PAPER.warning, fontFamily: FONT_FAMILY, fontSize: 11 };
    chart.getZr().add(new graphic.Text({ x: 6, y: size.height - MARK_HEIGHT + 3, z: 100, style }));
  }
  chart.getZr().refreshImmediately();
  return chart;
}

/** Draws the plot again in black on white, whatever the theme, and saves it under a name made of its label. */
export function savePlot(shown: EChartsType, plot: Plot, label: string, format: "png" | "svg"): void {
  const words = label
    .toLowerCase()
    .split(/[;:]/)[0]!
    .match(/[\p{L}\d]+/gu) ?? ["plot"];
  const name = `${words.slice(0, 10).join("-")}.${format}`;
  const chart = drawForPaper(shown, plot, format === "png" ? "canvas" : "svg");
  if (format === "svg") {
    const text = new XMLSerializer().serializeToString(chart.getDom().querySelector("svg")!);
    download(name, new Blob([stretchPictures(text)], { type: "image/svg+xml" }));
  } else {
    const canvas = chart.renderToCanvas({ pixelRatio: PNG_PIXELS / chart.getWidth(), backgroundColor: "#ffffff" });
    canvas.toBlob((image) => download(name, image!));
  }
  chart.dispose();
}
