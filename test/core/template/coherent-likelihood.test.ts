// The three coherence kernels beside a plain twin, which leaves out no time.
import { expect, it } from "vitest";
import { detectorsOf } from "../../../core/detector/network.ts";
import { allocateCopy, withScratch } from "../../../core/kernels/kernels.ts";
import { Random } from "../../../core/numerics/random.ts";
import type { TemplateBank } from "../../../core/search/template/bank-types.ts";
import { CoherentLikelihood, type Excerpt, LN_SCALE } from "../../../core/search/template/coherent-likelihood.ts";
import { FINE_RATE_HZ, fineSnr } from "../../../core/search/template/fine-snr.ts";
import { skyDictionary } from "../../../core/search/template/sky-dictionary.ts";
import type { SnrSeries } from "../../../core/search/template/snr-series.ts";

const bank = { templates: [{ share: 1 }] } as TemplateBank;
const CENTRE = 64;

/** A pulse at 100 Hz, of SNR 4 to 5, a little off the centre. So wide a band that the sum takes every fine sample. */
function excerptOf(random: Random, reach: number): Excerpt {
  const [snr, late, phase] = [random.uniform(4, 5), random.uniform(-3, 3), random.uniform(0, 2 * Math.PI)];
  const values = Array.from({ length: 2 * CENTRE }, (_, sample) => {
    const time = sample - CENTRE - late;
    const [size, angle] = [snr * Math.exp(-(time ** 2) / 50), phase + 0.2 * Math.PI * time];
    return [size * Math.cos(angle), size * Math.sin(angle)];
  });
  const sensitivity = random.uniform(0.6, 1.4);
  const series = { length: 2 * CENTRE, snrs: allocateCopy(values.flat()), bandwidthsHz: [500] };
  const whole = { ...series, sensitivityAt: () => sensitivity } as unknown as SnrSeries;
  return { series: whole, centre: CENTRE, reach, power: snr ** 2 };
}

function plainLikelihood(excerpts: Excerpt[], sky: ReturnType<typeof skyDictionary>) {
  const fines = excerpts.map(({ series, centre, reach }) => fineSnr(series.snrs, centre, reach));
  const vectors = 2 * excerpts.length + 1;
  let [sum, volume, best] = [0, 0, { term: 0, offsets: [0, 0, 0] }];
  for (let signal = 0; signal < 4 * sky.blockCount; signal++) {
    const part = (vector: number) => sky.blocks[4 * (vectors * (signal >> 2) + vector) + (signal & 3)]!;
    const response = excerpts.flatMap(({ series }, i) =>
      [0, 1].map((k) => part(2 * i + k) * series.sensitivityAt(0, 0)),
    );
    const norm = Math.hypot(...response);
    const weight = part(vectors - 1) * norm ** 3;
    volume += weight;
    for (let time = -2 * excerpts[0]!.reach; time <= 2 * excerpts[0]!.reach; time++) {
      const offsets = [time, time + sky.secondDelays[signal]!, time + sky.thirdDelays[signal]!];
      let [re, im] = [0, 0];
      excerpts.forEach(({ reach }, i) => {
        const at = 2 * (2 * reach + offsets[i]!);
        re += (fines[i]![at]! * response[2 * i]! + fines[i]![at + 1]! * response[2 * i + 1]!) / norm;
        im += (fines[i]![at + 1]! * response[2 * i]! - fines[i]![at]! * response[2 * i + 1]!) / norm;
      });
      const term = weight * Math.exp((re ** 2 + im ** 2) / 2);
      sum += term;
      if (term > best.term) best = { term, offsets };
    }
  }
  const power = excerpts.reduce((total, excerpt) => total + excerpt.power, 0);
  const lnLikelihood = Math.log(sum / volume / FINE_RATE_HZ) - 2.5 * Math.log(power) + LN_SCALE;
  return { lnLikelihood, offsets: best.offsets };
}

it.each([
  ["H1L1", 1000],
  ["H1L1V1", 2500],
] as const)("sums the likelihood over the sky of %s as plain code does", (network, signals) => {
  const detectors = detectorsOf(network);
  for (let seed = 0; seed < 4; seed++) {
    withScratch(() => {
      const random = new Random(seed);
      const excerpts = detectors.map((_, position) => excerptOf(random, [10, 21, 37][position]!));
      const found = new CoherentLikelihood(bank, detectors).of(excerpts, [0]);
      const wanted = plainLikelihood(excerpts, skyDictionary(detectors, signals));
      // The kernel leaves out the times that lie far below the best.
      expect(wanted.lnLikelihood - found.lnLikelihood).toBeGreaterThan(-1e-3);
      expect(wanted.lnLikelihood - found.lnLikelihood).toBeLessThan(0.15);
      expect(found.offsets).toEqual(wanted.offsets);
    });
  }
});
