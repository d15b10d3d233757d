import { memoize } from "../../numerics/memoize.ts";
import { logSpacedHz } from "../../signal/band.ts";
import { betweenRows, rowTable, topOfRowsHz } from "../../signal/q-rows.ts";

const IMAGE_ROWS = 200;
export const PACKED_ROWS = 32;

/**
 * The 200 rows of an image are a fixed linear map A of the Q-transform's rows. AᵀA is tridiagonal, so its
 * Cholesky factor, two numbers a row, turns sums over an image's pixels into plain dot products over the rows.
 * Image rows above the searched band are dropped, not filled with copies of the last row.
 */
export const imageMap = memoize((rowCount: number) => {
  const pixelRows = logSpacedHz(IMAGE_ROWS)
    .filter((hz) => hz <= topOfRowsHz(rowCount) * (1 + 1e-9))
    .map((hz) => betweenRows(hz, rowCount));
  const [weights, diagonal, beside] = [0, 1, 2].map(() => new Float64Array(rowCount)) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (const { row, share } of pixelRows) {
    weights[row]! += 1 - share;
    weights[row + 1]! += share;
    diagonal[row]! += (1 - share) ** 2;
    diagonal[row + 1]! += share ** 2;
    beside[row]! += share * (1 - share);
  }
  const factor = new Float32Array(3 * PACKED_ROWS);
  for (let row = 0, carried = 0; row < rowCount; row++) {
    const pivot = Math.sqrt(diagonal[row]! - carried ** 2);
    carried = beside[row]! / pivot;
    factor.set([pivot, carried, weights[row]!], 3 * row);
  }
  return { pixelRows, pixelTable: rowTable(pixelRows), weights, factor };
});
