import { antennaResponse } from "../../detector/antenna.ts";
import type { Detector } from "../../detector/network.ts";
import { Random } from "../../numerics/random.ts";
import { drawPlace } from "../../simulation/population.ts";
import { FINE_RATE_HZ } from "./fine-snr.ts";

/**
 * Simulated signals from all over the sky, as the detectors would see them. They are in order of their delay at the
 * second detector, and drawn in proportion to the volume in which equal detectors would hear them.
 */
export type SkyDictionary = {
  /** Blocks of four signals, as the kernels take them. Each has responses of unit norm, and a weight of 1 or 0. */
  blocks: Float32Array;
  blockCount: number;
  /** For each delay at the second detector: that delay, and the first and the end block of its signals. */
  groups: Int32Array;
  /** For each signal: its delays after the first detector, in fine samples. */
  secondDelays: Int32Array;
  thirdDelays: Int32Array;
};

const LANES = 4;

const dictionaries = new Map<string, SkyDictionary>();

function drawSignal(random: Random, detectors: readonly Detector[]) {
  for (;;) {
    const place = drawPlace(random, "isotropic", 1e9);
    const cosine = random.uniform(-1, 1);
    const antennas = detectors.map((detector) => antennaResponse(detector, place));
    const response = antennas.flatMap(({ fPlus, fCross }) => [(fPlus * (1 + cosine ** 2)) / 2, fCross * cosine]);
    const norm = Math.hypot(...response);
    if (random.uniform() > (norm / Math.SQRT2) ** 3) continue;
    const delays = antennas.map(({ delaySeconds }) =>
      Math.round((delaySeconds - antennas[0]!.delaySeconds) * FINE_RATE_HZ),
    );
    return { response: response.map((part) => part / norm), delays };
  }
}

export function skyDictionary(detectors: readonly Detector[], count: number): SkyDictionary {
  const key = [...detectors, count].join();
  let dictionary = dictionaries.get(key);
  if (dictionary) return dictionary;
  const random = new Random("sky", key);
  const drawn = Array.from({ length: count }, () => ({ ...drawSignal(random, detectors), weight: 1 }));
  const signals: typeof drawn = [];
  const groups: number[] = [];
  for (const [delay, own] of [...Map.groupBy(drawn, ({ delays }) => delays[1]!)].sort((a, b) => a[0] - b[0])) {
    while (own.length % LANES > 0) own.push({ ...own[0]!, weight: 0 });
    groups.push(delay, signals.length / LANES, signals.push(...own) / LANES);
  }
  const vectors = 2 * detectors.length + 1;
  const blocks = new Float32Array(vectors * signals.length);
  signals.forEach(({ response, weight }, index) => {
    const first = vectors * (index - (index % LANES)) + (index % LANES);
    for (const [vector, value] of [...response, weight].entries()) blocks[first + LANES * vector] = value;
  });
  dictionary = {
    blocks,
    blockCount: signals.length / LANES,
    groups: Int32Array.from(groups),
    secondDelays: Int32Array.from(signals, ({ delays }) => delays[1]!),
    thirdDelays: Int32Array.from(signals, ({ delays }) => delays[2] ?? 0),
  };
  dictionaries.set(key, dictionary);
  return dictionary;
}
