/** Where in a piece, as shares of its length, its values are given. */
export const PIECE_NODES = [0, 0.2, 0.4, 0.6, 0.8, 1] as const;
const ORDER = PIECE_NODES.length;
/** The nodes that each piece adds: it shares its first with the piece before. */
export const PER_PIECE = ORDER - 1;

/** A smooth function kept as quintic pieces of uneven length, to be sampled on any grid. */
export class PiecewisePolynomial {
  readonly #edges: readonly number[];
  readonly #coefficients: Float64Array;

  /** `values` holds, for one piece after another, the function at PIECE_NODES. */
  constructor(edges: readonly number[], values: readonly number[]) {
    const differences = Float64Array.from(values);
    for (let base = 0; base < differences.length; base += ORDER) {
      for (let order = 1; order < ORDER; order++) {
        for (let i = base + ORDER - 1; i >= base + order; i--) {
          differences[i] = (differences[i]! - differences[i - 1]!) / order;
        }
      }
    }
    this.#edges = edges;
    this.#coefficients = differences;
  }

  /** Adds `scale` times the function at first, first + step, … Beyond its ends the function is level. */
  addTo(samples: Float64Array, first: number, step: number, scale = 1): Float64Array {
    const edges = this.#edges;
    const c = this.#coefficients;
    for (let i = 0, piece = 0; i < samples.length; i++) {
      const t = first + i * step;
      while (piece < edges.length - 2 && t > edges[piece + 1]!) piece++;
      const x = 5 * Math.min(1, Math.max(0, (t - edges[piece]!) / (edges[piece + 1]! - edges[piece]!)));
      const at = ORDER * piece;
      const high = c[at + 3]! + (x - 3) * (c[at + 4]! + (x - 4) * c[at + 5]!);
      samples[i]! += scale * (c[at]! + x * (c[at + 1]! + (x - 1) * (c[at + 2]! + (x - 2) * high)));
    }
    return samples;
  }
}
