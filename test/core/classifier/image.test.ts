import { expect, it } from "vitest";
import { INPUT_COLUMNS, INPUT_PIXELS } from "../../../core/classifier/architecture.ts";
import { classifierImage, IMAGE_SECONDS } from "../../../core/classifier/image.ts";
import { allocateCopy, withScratch } from "../../../core/kernels/kernels.ts";
import { Random } from "../../../core/numerics/random.ts";
import { logSpacedHz } from "../../../core/signal/band.ts";
import { COLUMN_SECONDS } from "../../../core/signal/grid.ts";
import { betweenRows, topOfRowsHz } from "../../../core/signal/q-rows.ts";

const [COLUMNS, CENTRE, PANEL_PIXELS] = [600, 301.4, INPUT_PIXELS / 3];

it.each([30, 25])("shades each pixel by the largest energy in it, from %i rows", (rowCount) => {
  const random = new Random("image", rowCount);
  const values = Float32Array.from({ length: rowCount * COLUMNS }, () => random.logUniform(1e-30, 3e4));
  const edge = (pixel: number) => Math.ceil(CENTRE + ((pixel / INPUT_COLUMNS - 0.5) * IMAGE_SECONDS) / COLUMN_SECONDS);
  const peak = (row: number, pixel: number) =>
    Math.max(...values.subarray(row * COLUMNS + edge(pixel), row * COLUMNS + edge(pixel + 1)));
  const levels = logSpacedHz(PANEL_PIXELS / INPUT_COLUMNS)
    .reverse()
    .flatMap((hz) =>
      Array.from({ length: INPUT_COLUMNS }, (_, pixel) => {
        const { row, share } = betweenRows(hz, rowCount);
        const level = (Math.log((1 - share) * peak(row, pixel) + share * peak(row + 1, pixel)) - 1) / 8;
        return hz > topOfRowsHz(rowCount) + 1e-6 ? 0 : 255 * Math.max(0, Math.min(1, level));
      }),
    );
  const image = withScratch(() => {
    const energy = { values: allocateCopy(values), columns: COLUMNS, medians: Array(rowCount).fill(1) };
    return classifierImage({ H1: { energy, centreColumn: CENTRE } });
  });
  const wanted = [...Array(PANEL_PIXELS).fill(0), ...levels, ...Array(PANEL_PIXELS).fill(0)];
  expect(new Set(image).size).toBeGreaterThan(200);
  expect(Math.max(...wanted.map((level, i) => Math.abs(image[i]! - level)))).toBeLessThan(0.5001);
});
