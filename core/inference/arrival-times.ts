import type { Stretch } from "./observation.ts";
import { type Overlaps, SERIES_RATE_HZ } from "./overlaps.ts";

export const EARTH_RADIUS_SECONDS = 0.0214;
/** Below 1, so that the proposal is wider than the likelihood. */
const POWER = 0.75;
const LN_FLOOR = -18;
const FLOOR = Math.exp(LN_FLOOR);

/** A proposal for when a waveform reaches one detector: a histogram, not normalised, in seconds from the trigger. */
export class ArrivalTimes {
  /** The sample, from the trigger, of the first cell. */
  readonly #first: number;
  readonly #cells: number;
  readonly #cumulative: Float64Array;
  peakSnrSquared = 0;

  constructor({ window: [from, to] }: Stretch) {
    this.#first = Math.floor((from - EARTH_RADIUS_SECONDS) * SERIES_RATE_HZ);
    this.#cells = Math.ceil((to + EARTH_RADIUS_SECONDS) * SERIES_RATE_HZ) - this.#first + 1;
    this.#cumulative = new Float64Array(this.#cells + 1);
  }

  #placeOf(seconds: number): number {
    return Math.max(0, Math.min(this.#cells - 1e-9, 0.5 - this.#first + seconds * SERIES_RATE_HZ));
  }

  /** Follows the likelihood of the best mix of the two polarisations at each time. */
  follow({ series, norms, triggerSample }: Overlaps): void {
    // Seen edge on, a source has one polarisation only.
    const ridge = 1e-3 * (norms.plus + norms.cross);
    const determinant = (norms.plus + ridge) * (norms.cross + ridge) - norms.mixed ** 2 || 1;
    const a = (norms.cross + ridge) / determinant;
    const b = (-2 * norms.mixed) / determinant;
    const c = (norms.plus + ridge) / determinant;
    const cumulative = this.#cumulative;
    let peak = 0;
    for (let cell = 1, i = 2 * (triggerSample + this.#first); cell <= this.#cells; cell++, i += 2) {
      const snrSquared = series[i]! * (a * series[i]! + b * series[i + 1]!) + c * series[i + 1]! * series[i + 1]!;
      cumulative[cell] = snrSquared;
      if (snrSquared > peak) peak = snrSquared;
    }
    for (let cell = 1, sum = 0; cell <= this.#cells; cell++) {
      const ln = (POWER / 2) * (cumulative[cell]! - peak);
      sum += FLOOR;
      if (ln > LN_FLOOR) {
        // (1 + x/32)³² is near enough to eˣ for a proposal, and much quicker.
        const root = 1 + ln / 32;
        const fourth = root * root * (root * root);
        const sixteenth = fourth * fourth * (fourth * fourth);
        sum += sixteenth * sixteenth;
      }
      cumulative[cell] = sum;
    }
    this.peakSnrSquared = peak;
  }

  /** Keeps the times at which `other` has something within `seconds` too. */
  coincide(other: ArrivalTimes, seconds: number): void {
    const [own, theirs] = [this.#cumulative, other.#cumulative];
    const cells = Math.ceil(seconds * SERIES_RATE_HZ);
    for (let cell = 1, before = 0; cell <= this.#cells; cell++) {
      const height = own[cell]! - before;
      before = own[cell]!;
      own[cell] =
        own[cell - 1]! +
        height * (theirs[Math.min(this.#cells, cell + cells)]! - theirs[Math.max(0, cell - 1 - cells)]!);
    }
  }

  get total(): number {
    return this.#cumulative[this.#cells]!;
  }

  massBefore(seconds: number): number {
    const place = this.#placeOf(seconds);
    const cell = Math.floor(place);
    return this.#cumulative[cell]! + (place - cell) * (this.#cumulative[cell + 1]! - this.#cumulative[cell]!);
  }

  /** Per second. */
  density(seconds: number): number {
    const cell = Math.floor(this.#placeOf(seconds));
    return (this.#cumulative[cell + 1]! - this.#cumulative[cell]!) * SERIES_RATE_HZ;
  }

  /** The inverse of `massBefore`. */
  secondsAt(mass: number): number {
    const cumulative = this.#cumulative;
    let low = 0;
    for (let high = this.#cells; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (cumulative[middle]! <= mass) low = middle;
      else high = middle;
    }
    return (
      (low + (mass - cumulative[low]!) / (cumulative[low + 1]! - cumulative[low]!) + this.#first - 0.5) / SERIES_RATE_HZ
    );
  }
}
