import { CustomChart, LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendPlainComponent, MarkLineComponent } from "echarts/components";
import { init, use as register } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { FONT_FAMILY } from "../../../../plots/axes.ts";
import { PAPER } from "../../../../plots/palette.ts";
import type { Plot, Size } from "../../../../plots/plot.ts";
import { stretchPictures } from "../../../../plots/shapes.ts";
import { type Content, html, trustedSvg } from "../../../formats/report/markup.ts";

register([SVGRenderer, CustomChart, LineChart, ScatterChart, GridComponent, LegendPlainComponent, MarkLineComponent]);

/** ECharts writes a font's name into an attribute as it is, so double quotes would end that. */
const singleQuoted = (svg: string) => svg.replaceAll(FONT_FAMILY, FONT_FAMILY.replaceAll('"', "'"));

/** One of the window's plots, as the window saves it: plain SVG, in black on white. */
export function plotSvg(plot: Plot, size: Size = { width: 530, height: 340 }): string {
  const chart = init(null, null, { renderer: "svg", ssr: true, ...size });
  try {
    const { tooltip: _tooltip, dataZoom: _dataZoom, ...option } = plot(PAPER, size, true);
    const textStyle = { fontFamily: FONT_FAMILY, color: PAPER.text };
    chart.setOption({ animation: false, progressive: 0, backgroundColor: "#ffffff", textStyle, ...option });
    return stretchPictures(singleQuoted(chart.renderToSVGString()));
  } finally {
    chart.dispose();
  }
}

/** `caption` is also its label. */
export function plotFigure(caption: string, plot: Plot, size?: Size): Content {
  return html`<figure><div role="img" aria-label="${caption}">${trustedSvg(plotSvg(plot, size))}</div><figcaption>${caption}</figcaption></figure>\n`;
}
