import type { Random } from "../numerics/random.ts";
import type { Vector } from "../waveform/source.ts";
import { ArrivalTimes, EARTH_RADIUS_SECONDS } from "./arrival-times.ts";
import type { Observation } from "./observation.ts";
import { Overlaps } from "./overlaps.ts";
import { type Baseline, baselineOf, dot, drawDirection, GEOMETRY, type Geometry } from "./sky.ts";

/** The share of azimuths drawn with no regard to the third detector, which keeps their weights bounded. */
const BLIND_SHARE = 0.25;

export type Station = { overlaps: Overlaps; times: ArrivalTimes; site: Geometry };
/** `seconds` is from the trigger, at the Earth's centre. The weights of one call add up to 1, on average. */
export type SkyDraw = { direction: Vector; seconds: number; weight: number };
/** `weight` is the direction's prior density over its proposal's. */
type Aim = { direction: Vector; weight: number };

/** A direction drawn by when the waveform would reach the other detectors, given when it reaches the first. */
function aim(random: Random, seconds: number, baseline: Baseline, second: ArrivalTimes, third?: ArrivalTimes): Aim {
  const before = second.massBefore(seconds - baseline.seconds);
  const mass = second.massBefore(seconds + baseline.seconds) - before;
  const atSecond = second.secondsAt(before + mass * random.uniform());
  const cos = (atSecond - seconds) / baseline.seconds;
  const sin = Math.sqrt(Math.max(0, 1 - cos * cos));
  let weight = mass / (2 * baseline.seconds * second.density(atSecond));

  let cosAzimuth = Math.cos(random.uniform(0, Math.PI));
  if (third) {
    const middle = seconds + baseline.thirdAlong * cos;
    const reach = baseline.thirdAcross * sin;
    const earlier = third.massBefore(middle - reach);
    const within = third.massBefore(middle + reach) - earlier;
    if (within > 0) {
      if (random.uniform() > BLIND_SHARE)
        cosAzimuth = (third.secondsAt(earlier + within * random.uniform()) - middle) / reach;
      const slope = reach * Math.sqrt(Math.max(0, 1 - cosAzimuth * cosAzimuth));
      weight /=
        BLIND_SHARE + ((1 - BLIND_SHARE) * Math.PI * slope * third.density(middle + reach * cosAzimuth)) / within;
    }
  }
  const x = sin * cosAzimuth;
  const y = Math.sqrt(Math.max(0, sin * sin - x * x)) * (random.uniform() < 0.5 ? -1 : 1);
  const { 0: a, 1: b, 2: c } = baseline.axes;
  const part = (i: 0 | 1 | 2) => cos * a[i] + x * b[i] + y * c[i];
  return { direction: [part(0), part(1), part(2)], weight };
}

/** Draws directions and times by where the detectors' matched filters peak. */
export class SkyDraws {
  readonly stations: Station[];
  readonly #baselines = new Map<string, Baseline>();
  #loudestFirst: Station[] = [];

  constructor(observations: readonly Observation[]) {
    this.stations = observations.map((observation) => ({
      overlaps: new Overlaps(observation),
      times: new ArrivalTimes(observation.stretch),
      site: GEOMETRY[observation.detector],
    }));
  }

  #baseline(first: Station, second: Station): Baseline {
    const names = [first.overlaps.observation.detector, second.overlaps.observation.detector] as const;
    const key = names.join();
    if (!this.#baselines.has(key)) this.#baselines.set(key, baselineOf(...names));
    return this.#baselines.get(key)!;
  }

  /** Filters each detector for a new waveform, and gives a bound on its network SNR. */
  follow(filter: (overlaps: Overlaps) => Overlaps): number {
    for (const { overlaps, times } of this.stations) times.follow(filter(overlaps));
    this.#loudestFirst = this.stations.toSorted((a, b) => b.times.peakSnrSquared - a.times.peakSnrSquared);
    const [first, second] = this.#loudestFirst as [Station, Station?];
    if (second) first.times.coincide(second.times, this.#baseline(first, second).seconds);
    return Math.sqrt(this.stations.reduce((sum, { times }) => sum + times.peakSnrSquared, 0));
  }

  /**
   * Those of `count` draws that fall within the window. `isWindowWide` takes it to be all the times that the loudest
   * detector is searched at, so that none is lost: a few draws then suffice at its edges too.
   */
  draw(random: Random, count: number, isWindowWide = false): SkyDraw[] {
    const [first, second, third] = this.#loudestFirst as [Station, Station?, Station?];
    const baseline = second && this.#baseline(first, second);
    const [from, to] = first.overlaps.observation.stretch.window;
    const width = to - from + (isWindowWide ? 2 * EARTH_RADIUS_SECONDS : 0);
    const draws: SkyDraw[] = [];
    for (let i = 0; i < count; i++) {
      const atFirst = first.times.secondsAt((first.times.total * (i + random.uniform())) / count);
      const aimed = baseline
        ? aim(random, atFirst, baseline, second.times, third?.times)
        : { direction: drawDirection(random), weight: 1 };
      const seconds = atFirst + dot(first.site.place, aimed.direction);
      const weight = (aimed.weight * first.times.total) / (width * first.times.density(atFirst) * count);
      if ((isWindowWide || (seconds >= from && seconds <= to)) && weight < Infinity)
        draws.push({ direction: aimed.direction, seconds, weight });
    }
    return draws;
  }
}
