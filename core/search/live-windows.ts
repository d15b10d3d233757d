import { type ByDetector, detectorsOf } from "../detector/network.ts";
import { STEP_SECONDS, windowFrom, windowsToSeconds } from "../signal/grid.ts";
import type { Span } from "../time/segments.ts";
import type { Chunk } from "./chunks.ts";
import { slidIndex } from "./slides.ts";

/** Which of a chunk's windows count, in any slide. A veto follows its detector's own time. */
export class LiveWindows {
  readonly #count: number;
  /** The reference first. */
  readonly #vetoed: Uint8Array[];
  readonly #isAllLive: boolean;

  constructor({ network, windows: { first, count } }: Chunk, vetoes: ByDetector<readonly Span[]> = {}) {
    this.#count = count;
    this.#vetoed = detectorsOf(network).map((detector) => {
      const vetoed = new Uint8Array(count);
      for (const veto of vetoes[detector] ?? []) {
        // Any overlap vetoes a window, which is two steps long.
        const from = Math.floor(veto.startGps / STEP_SECONDS + 1e-5) - 1;
        vetoed.fill(1, Math.max(0, from - first), Math.max(0, windowFrom(veto.endGps) - first));
      }
      return vetoed;
    });
    this.#isAllLive = this.#vetoed.every((vetoed) => !vetoed.includes(1));
  }

  /** `index` is the reference detector's. */
  isLive(index: number, shift: number): boolean {
    return (
      this.#isAllLive ||
      this.#vetoed.every((vetoed, position) => !vetoed[slidIndex(index, position, shift, this.#count)])
    );
  }

  /** By the vetoes of the detector at `position` alone, in its own time. */
  isOwnLive(index: number, position: number): boolean {
    return !this.#vetoed[position]![index];
  }

  ownSeconds(position: number): number {
    return windowsToSeconds(this.#vetoed[position]!.filter((isVetoed) => !isVetoed).length);
  }

  liveSeconds(shift: number): number {
    if (this.#isAllLive) return windowsToSeconds(this.#count);
    let live = 0;
    for (let index = 0; index < this.#count; index++) if (this.isLive(index, shift)) live++;
    return windowsToSeconds(live);
  }
}
