import { InputError } from "../../core/input-error.ts";
import type { Facts } from "./source-facts.ts";

/** Printed times are rounded, so they may stray by this part of a sample. */
const TIME_SLACK = 0.25;
/** Slower than this, two columns are a noise curve or a list, not strain. */
const MIN_RATE_HZ = 32;

/** The times beside some samples, taken in a block at a time. */
export class TimeColumn {
  #first = Number.NaN;
  #last = Number.NaN;
  #leastStep = Infinity;
  #greatestStep = -Infinity;
  #count = 0;

  add(times: ArrayLike<number>): void {
    for (let i = 0; i < times.length; i++) {
      const time = times[i]!;
      if (this.#count++ === 0) this.#first = time;
      else {
        this.#leastStep = Math.min(this.#leastStep, time - this.#last);
        this.#greatestStep = Math.max(this.#greatestStep, time - this.#last);
      }
      this.#last = time;
    }
  }

  /** Nothing from a column that only counts the rows, as pandas writes one. */
  facts(): Partial<Facts> {
    const [least, greatest] = [this.#leastStep, this.#greatestStep];
    if (this.#count === 0 || (least === 1 && greatest === 1)) return {};
    const seconds = this.#last - this.#first;
    const rateHz = (this.#count - 1) / seconds;
    if (!(least * rateHz > 1 - TIME_SLACK && greatest * rateHz < 1 + TIME_SLACK)) {
      throw new InputError(
        `its time column is not evenly spaced: it steps by ${least} to ${greatest}. Are rows missing, or were the times rounded?`,
      );
    }
    if (rateHz < MIN_RATE_HZ) {
      throw new InputError(`its first column steps by ${1 / rateHz}, too far for strain. Is it a spectrum?`);
    }
    const round = [2 ** Math.round(Math.log2(rateHz)), Math.round(rateHz)];
    return {
      // NumPy's linspace, which ends on the last second itself, stretches the times by one sample.
      rateHz:
        round.find((rate) => Math.abs(rate - rateHz) * seconds < TIME_SLACK) ??
        (Math.abs(this.#count - round[0]! * seconds) < TIME_SLACK ? round[0] : rateHz),
      startGps: this.#first,
    };
  }
}
