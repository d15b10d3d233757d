import type { ByDetector } from "../detector/network.ts";
import { memoize } from "../numerics/memoize.ts";
import { Random } from "../numerics/random.ts";
import { distanceAndPhaseAverage } from "./distance.ts";
import type { Observation } from "./observation.ts";
import type { Template } from "./overlaps.ts";
import { dot, drawDirection, GEOMETRY, setPatterns } from "./sky.ts";
import { type SkyDraw, SkyDraws } from "./sky-draws.ts";
import { evenPlaces } from "./weights.ts";

const ORIENTATIONS_PER_DRAW = 24;
const VOLUME_DRAWS = 512;

/** A detector's response is (a F₊ + b F×) − i (c F₊ + d F×), with its patterns at ψ = 0. */
type Orientation = { a: number; b: number; c: number; d: number };

const orientations = memoize(() =>
  evenPlaces(2, 2048).map(([view, turn]): Orientation => {
    const cosine = 2 * view! - 1;
    const plus = (1 + cosine * cosine) / 2;
    const [cos, sin] = [Math.cos(Math.PI * turn!), Math.sin(Math.PI * turn!)];
    return { a: plus * cos, b: plus * sin, c: -cosine * sin, d: cosine * cos };
  }),
);

/** Each detector's squared response to the same isotropic sources. */
const responsePowers = memoize(() => {
  const random = new Random("responses");
  const directions = Array.from({ length: VOLUME_DRAWS }, () => drawDirection(random));
  const patterns = { fPlus: 0.5, fCross: 0.5 };
  return new Map(
    Object.values(GEOMETRY).map((site) => [
      site,
      Float64Array.from(directions, (direction, i) => {
        setPatterns(patterns, site, direction);
        const { a, b, c, d } = orientations()[i]!;
        return (a * patterns.fPlus + b * patterns.fCross) ** 2 + (c * patterns.fPlus + d * patterns.fCross) ** 2;
      }),
    ]),
  );
});

/** A template in one detector: when it arrives, in seconds from the trigger, its optimal SNR, and its phase. */
export type Arrival = { seconds: number; snr: number; phase: number };
/** `snr` is the network's coherent matched-filter SNR. */
export type TemplateFit = { snr: number; arrivals: ByDetector<Arrival> };

/** Averages a template's likelihood ratio over isotropic sources, uniform in the volume in which they are heard. */
export class TemplateAverage {
  readonly #sky: SkyDraws;
  readonly #overDistance: (z: number) => number;
  readonly #patterns = { fPlus: 0.5, fCross: 0.5 };

  constructor(observations: readonly Observation[], leastSnr: number) {
    this.#sky = new SkyDraws(observations);
    this.#overDistance = distanceAndPhaseAverage(leastSnr);
  }

  /** The mean of (SNR at unit distance)³. */
  #volume(): number {
    const squares = new Float64Array(VOLUME_DRAWS);
    for (const { overlaps, site } of this.#sky.stations) {
      const powers = responsePowers().get(site)!;
      for (let i = 0; i < VOLUME_DRAWS; i++) squares[i]! += overlaps.norms.plus * powers[i]!;
    }
    let sum = 0;
    for (let i = 0; i < VOLUME_DRAWS; i++) sum += squares[i]! * Math.sqrt(squares[i]!);
    return sum / VOLUME_DRAWS;
  }

  /** The wave of highest likelihood from that direction, with that orientation. */
  #fit({ direction, seconds }: SkyDraw, { a, b, c, d }: Orientation): TemplateFit {
    let [sumRe, sumIm, norm] = [0, 0, 0];
    const seen = this.#sky.stations.map(({ overlaps, site }) => {
      setPatterns(this.#patterns, site, direction);
      const { fPlus, fCross } = this.#patterns;
      const [re, im] = [a * fPlus + b * fCross, -(c * fPlus + d * fCross)];
      const arrival = seconds - dot(site.place, direction);
      sumRe += re * overlaps.at(arrival, 0) + im * overlaps.at(arrival, 1);
      sumIm += re * overlaps.at(arrival, 1) - im * overlaps.at(arrival, 0);
      const power = (re * re + im * im) * overlaps.norms.plus;
      norm += power;
      return { detector: overlaps.observation.detector, arrival, power, angle: Math.atan2(im, re) };
    });
    const snr = Math.hypot(sumRe, sumIm) / Math.sqrt(norm);
    const arrivals = seen.map(({ detector, arrival, power, angle }) => [
      detector,
      { seconds: arrival, snr: snr * Math.sqrt(power / norm), phase: angle + Math.atan2(sumIm, sumRe) },
    ]);
    return { snr, arrivals: Object.fromEntries(arrivals) };
  }

  /** An unbiased estimate of the template's Bayes factor against noise, as a log, and the best wave that was tried. */
  likelihood(random: Random, template: Template, draws: number): { lnMean: number; fit: TemplateFit | null } {
    this.#sky.follow((overlaps) => overlaps.filterTemplate(template));
    const [table, overDistance, patterns] = [orientations(), this.#overDistance, this.#patterns];
    let [sum, most] = [0, 0];
    let best: [SkyDraw, Orientation] | undefined;
    for (const draw of this.#sky.draw(random, draws, true)) {
      let [plusRe, plusIm, crossRe, crossIm, pp, pc, cc] = [0, 0, 0, 0, 0, 0, 0];
      for (const { overlaps, site } of this.#sky.stations) {
        setPatterns(patterns, site, draw.direction);
        const { fPlus, fCross } = patterns;
        const arrival = draw.seconds - dot(site.place, draw.direction);
        const re = overlaps.at(arrival, 0);
        const im = overlaps.at(arrival, 1);
        plusRe += fPlus * re;
        plusIm += fPlus * im;
        crossRe += fCross * re;
        crossIm += fCross * im;
        pp += fPlus * fPlus * overlaps.norms.plus;
        pc += fPlus * fCross * overlaps.norms.plus;
        cc += fCross * fCross * overlaps.norms.plus;
      }
      const first = random.integer(table.length - ORIENTATIONS_PER_DRAW);
      for (let i = first; i < first + ORIENTATIONS_PER_DRAW; i++) {
        const { a, b, c, d } = table[i]!;
        const re = a * plusRe + b * crossRe - c * plusIm - d * crossIm;
        const im = a * plusIm + b * crossIm + c * plusRe + d * crossRe;
        const norm = (a * a + c * c) * pp + 2 * (a * b + c * d) * pc + (b * b + d * d) * cc;
        const ln = (re * re + im * im) / (2 * norm);
        if (ln > most) {
          sum *= Math.exp(most - ln);
          most = ln;
          best = [draw, table[i]!];
        }
        if (ln > most - 20)
          sum += draw.weight * norm * Math.sqrt(norm) * overDistance(Math.sqrt(2 * ln)) * Math.exp(ln - most);
      }
    }
    return {
      lnMean: most + Math.log(sum / (ORIENTATIONS_PER_DRAW * this.#volume())),
      fit: best ? this.#fit(...best) : null,
    };
  }
}
