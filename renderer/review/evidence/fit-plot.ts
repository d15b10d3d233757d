import { decodeFloats } from "../../../core/numerics/float-codec.ts";
import type { DetectorFits, Fit } from "../../../core/review/rival-fits.ts";
import { WHITENED_RATE_HZ } from "../../../core/signal/whitened.ts";
import { type ChartOption, grid, legend, line, linearAxis, type Point } from "../../../plots/axes.ts";
import type { Palette } from "../../../plots/palette.ts";
import { type Band, bandPass, bandPassed } from "./aligned-strain.ts";
import type { Scene } from "./scene.ts";

const REACH_SECONDS = 0.1;
const MARGINS = { top: 30, bottom: 42, left: 50, right: 8 };
const [BETWEEN_ROWS, BETWEEN_COLUMNS] = [14, 42];
/** The fits, the residual and the SNR, as shares of the width. */
const COLUMN_SHARES = [0.5, 0.27, 0.23];
/** Noise seldom leaves a band-passed trace, or the SNR, beyond these. */
const [LEAST_STRAIN_TOP, LEAST_SNR_TOP] = [1, 6];

/** One detector's series, in seconds from the trigger. All but the SNR are band-passed alike. */
export function fitTraces(fits: DetectorFits, { gps, strains }: Scene, band: Band | null) {
  const { detector, firstSample } = fits;
  const { samples, startGps } = strains[detector]!;
  const points = (values: Float32Array) =>
    Array.from(values, (value, i): Point => [startGps - gps + (firstSample + i) / WHITENED_RATE_HZ, value]).filter(
      ([seconds]) => Math.abs(seconds) <= REACH_SECONDS,
    );
  const waveformOf = ({ waveform }: Fit) => (band ? bandPass(decodeFloats(waveform), band) : decodeFloats(waveform));
  const template = waveformOf(fits.template);
  const strain = bandPassed(samples, band).subarray(firstSample, firstSample + template.length);
  return {
    detector,
    strain: points(strain),
    template: points(template),
    merger: fits.merger ? points(waveformOf(fits.merger)) : [],
    glitch: fits.glitch ? points(waveformOf(fits.glitch)) : [],
    residual: points(strain.map((value, i) => value - template[i]!)),
    snr: points(decodeFloats(fits.snrSeries)),
  };
}

const topOf = (traces: Point[][], least: number) =>
  Math.ceil(traces.flat().reduce((most, [, value]) => Math.max(most, Math.abs(value)), least));

/** A row for each detector, all on the same scales. */
export function fitPlot(
  rows: ReturnType<typeof fitTraces>[],
  gps: number,
  palette: Palette,
  { width, height }: { width: number; height: number },
): ChartOption {
  const pitch = (height - MARGINS.top - MARGINS.bottom + BETWEEN_ROWS) / rows.length;
  const room = width - MARGINS.left - MARGINS.right - 2 * BETWEEN_COLUMNS;
  const leftOf = (column: number) =>
    COLUMN_SHARES.slice(0, column).reduce((left, share) => left + share * room + BETWEEN_COLUMNS, MARGINS.left);
  const strainTop = topOf(
    rows.flatMap(({ strain, template }) => [strain, template]),
    LEAST_STRAIN_TOP,
  );
  const snrTop = topOf(
    rows.map(({ snr }) => snr),
    LEAST_SNR_TOP,
  );
  const cells = rows.flatMap(({ detector }, row) =>
    COLUMN_SHARES.map((share, column) => ({ detector, row, column, share })),
  );
  return {
    legend: { ...legend(palette, ["Strain", "Template", "Merger", "Glitch"]), right: undefined, left: MARGINS.left },
    grid: cells.map(({ row, column, share }) =>
      grid({ left: leftOf(column), width: share * room, top: MARGINS.top + row * pitch, height: pitch - BETWEEN_ROWS }),
    ),
    xAxis: cells.map(({ row, column }, gridIndex) => {
      const name = row < rows.length - 1 ? "" : column === 0 ? `Time (s) from GPS ${gps.toFixed(3)}` : "Time (s)";
      const ticks = column === 0 ? [-0.1, -0.05, 0, 0.05, 0.1] : [-0.1, 0, 0.1];
      return linearAxis(palette, name, {
        gridIndex,
        min: -REACH_SECONDS,
        max: REACH_SECONDS,
        ticks,
        hideLabels: !name,
        hideGrid: true,
      });
    }),
    yAxis: cells.map(({ detector, column }, gridIndex) => {
      const name = [`${detector}, whitened (σ)`, "Residual (σ)", "Template's SNR"][column]!;
      const [min, max] = column === 2 ? [0, snrTop] : [-strainTop, strainTop];
      return linearAxis(palette, name, {
        gridIndex,
        min,
        max,
        ticks: [...new Set([min, 0, max])],
        hideGrid: true,
        nameGap: 22,
      });
    }),
    series: rows.flatMap(({ detector, strain, template, merger, glitch, residual, snr }, row) => {
      const drawn = (column: number, lineStyle: object, z = 2) => {
        const index = COLUMN_SHARES.length * row + column;
        return { xAxisIndex: index, yAxisIndex: index, showSymbol: false, z, lineStyle };
      };
      return [
        line("Strain", palette.axis, strain, drawn(0, { width: 1.2 })),
        line("Template", palette.accent, template, drawn(0, { width: 2 }, 3)),
        line("Merger", palette.text, merger, drawn(0, { width: 1, type: "dashed" }, 4)),
        line("Glitch", palette.warning, glitch, drawn(0, { width: 1.4, type: "dotted" }, 4)),
        line("Residual", palette[detector], residual, drawn(1, { width: 1 })),
        line("SNR", palette[detector], snr, drawn(2, { width: 1.4 })),
      ];
    }),
  };
}
