import { detectorsOf, type Network } from "../../detector/network.ts";
import { Random } from "../../numerics/random.ts";
import { Reservoir } from "../sampling.ts";
import { type SharedStretches, type StoredStretch, StretchStore } from "./stretch-store.ts";
import type { ChunkStretches } from "./stretches.ts";

/** The shifts that the background stands for. */
export const SHIFT_SECONDS = 0.1;
/** Gaussian noise passes this SNR² about 50 times a day. */
const LOUD_POWER = 31;
/** In one detector, so that memory does not grow with the run. */
const MOST_STRETCHES = { loud: 16_000, quiet: 5000 };
/** Some tenth of what it costs to search a chunk; a short run is given more, and a long one needs no more. */
const DRAWS = {
  perChunk: 450,
  extraPerChunk: 1200,
  mostExtra: 50_000,
  least: 20_000,
  most: 1_200_000,
  inSlice: 100_000,
};

/** One share of the pairing of some days of one network. All threads read one copy of each detector's stretches. */
export type PairingSlice = {
  network: Network;
  /** Tells this block from any other, and from itself under another rank. */
  blockId: number;
  /** In the order of `detectorsOf`. */
  stretches: SharedStretches[];
  draws: number;
  slice: number;
  slices: number;
};

let lastBlockId = 0;

/** Gathers the stretches of some days of one network, a chunk at a time. */
export class PairingBlock {
  readonly #network: Network;
  readonly #detectors: (Record<"loud" | "quiet", Reservoir<StoredStretch>> & { store: StretchStore })[];
  #random = new Random("block");
  #chunkSeconds: number[] = [];

  constructor(network: Network) {
    this.#network = network;
    this.#detectors = detectorsOf(network).map(() => {
      const release = (stretch: StoredStretch) => store.release(stretch);
      const [loud, quiet] = [new Reservoir(MOST_STRETCHES.loud, release), new Reservoir(MOST_STRETCHES.quiet, release)];
      const store: StretchStore = new StretchStore(loud.capacity + quiet.capacity);
      return { loud, quiet, store };
    });
  }

  add(searchedSeconds: number, detectors: readonly ChunkStretches[]): void {
    const chunk = this.#chunkSeconds.push(searchedSeconds);
    for (const { detector, detail, samples } of detectors) {
      const { loud, quiet, store } = this.#detectors[detectorsOf(this.#network).indexOf(detector)]!;
      const floats = samples.length / detail.stretches.length;
      detail.stretches.forEach((stretch, index) => {
        const { power, weight, peaks } = stretch;
        const make = () =>
          store.add(
            { ...stretch, chunk, bandwidthsHz: detail.bandwidthsHz },
            samples.subarray(index * floats, (index + 1) * floats),
          );
        // A peak of the wrong shape can add little to a rank, so it is the first to be thinned.
        const fit = Math.max(0.01, ...peaks.map(({ single }) => Math.exp(-Math.max(0, single.lnMisfit))));
        if (power >= LOUD_POWER) loud.offer(weight * fit, this.#random.uniform(), make);
        else quiet.offer(weight * Math.exp(power / 2), this.#random.uniform(), make);
      });
    }
  }

  clear(): void {
    for (const own of this.#detectors) for (const part of Object.values(own)) part.clear();
    this.#random = new Random("block");
    this.#chunkSeconds = [];
  }

  /** The live time of all shifts, less that in which a chunk meets itself. */
  seconds(): number {
    const total = this.#chunkSeconds.reduce((sum, seconds) => sum + seconds, 0);
    return this.#chunkSeconds.reduce((sum, seconds) => sum + seconds * (total - seconds), 0) / SHIFT_SECONDS;
  }

  slices(): PairingSlice[] {
    const stretches = this.#detectors.map(({ loud, quiet, store }) => store.share([...loud.kept(), ...quiet.kept()]));
    const chunks = this.#chunkSeconds.length;
    const wanted = DRAWS.perChunk * chunks + Math.min(DRAWS.mostExtra, DRAWS.extraPerChunk * chunks);
    const draws = Math.min(DRAWS.most, Math.max(DRAWS.least, wanted));
    const slices = Math.ceil(draws / DRAWS.inSlice);
    const block = { network: this.#network, blockId: ++lastBlockId, stretches, draws, slices };
    return Array.from({ length: slices }, (_, slice) => ({ ...block, slice }));
  }
}
