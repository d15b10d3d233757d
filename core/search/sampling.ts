/** Shares of `total` in proportion to `importances`, but none above its cap: what one cannot take goes to the rest. */
export function shareOut(importances: readonly number[], caps: readonly number[], total: number): number[] {
  const order = [...importances.keys()].sort((a, b) => importances[a]! / caps[a]! - importances[b]! / caps[b]!);
  // Summed from the least up: the importances can span more than a double's digits.
  let sum = 0;
  const sums = order.map((index) => (sum += importances[index]!));
  const shares = importances.map(() => 0);
  for (let place = order.length - 1, left = total; place >= 0; place--) {
    const index = order[place]!;
    shares[index] = Math.min(caps[index]!, (left * importances[index]!) / sums[place]!);
    left -= shares[index];
  }
  return shares;
}

/** Each item's chance to be kept, if `count` are to be, in proportion to their importances. */
export function keepingChances(importances: readonly number[], count: number): number[] {
  const certain = importances.map(() => 1);
  return importances.length <= count ? certain : shareOut(importances, certain, count);
}

/** Items to be drawn in proportion to their weights. */
export class Urn<Item> {
  readonly items: readonly Item[];
  readonly total: number;
  readonly #ends: number[];

  constructor(items: readonly Item[], weightOf: (item: Item) => number) {
    let total = 0;
    this.items = items;
    this.#ends = items.map((item) => (total += weightOf(item)));
    this.total = total;
  }

  /** The item that lies `share` of the way through the total weight, and how far through its own that is. */
  at(share: number): { item: Item; within: number } {
    const weight = share * this.total;
    let [low, high] = [0, this.items.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle]! > weight) high = middle;
      else low = middle + 1;
    }
    const start = this.#ends[low - 1] ?? 0;
    return { item: this.items[low]!, within: Math.min(1 - 1e-9, (weight - start) / (this.#ends[low]! - start)) };
  }
}

/**
 * Keeps at most `size` of a stream of items, the important ones likeliest (priority sampling: Duffield, Lund and Thorup).
 * Sums over them, each divided by its chance, are unbiased.
 */
export class Reservoir<Item> {
  /** The most items that it holds at any time. */
  readonly capacity: number;
  readonly #size: number;
  readonly #release: (item: Item) => void;
  #entries: { item: Item; importance: number; priority: number }[] = [];
  #threshold = 0;

  /** `release` is given each item that is dropped. */
  constructor(size: number, release: (item: Item) => void = () => {}) {
    this.capacity = size + Math.ceil(size / 8);
    this.#release = release;
    this.#size = size;
  }

  /** `uniform` is a random number from 0 to 1. The item is made only if it may stay. */
  offer(importance: number, uniform: number, make: () => Item): void {
    const priority = importance / uniform;
    if (priority > this.#threshold && this.#entries.push({ item: make(), importance, priority }) >= this.capacity)
      this.#prune();
  }

  kept(): { item: Item; chance: number }[] {
    this.#prune();
    return this.#entries.map(({ item, importance }) => ({ item, chance: Math.min(1, importance / this.#threshold) }));
  }

  /** Forgets every item, and releases none. */
  clear(): void {
    this.#entries = [];
    this.#threshold = 0;
  }

  #prune(): void {
    if (this.#entries.length <= this.#size) return;
    this.#threshold = Float64Array.from(this.#entries, ({ priority }) => priority)
      .sort()
      .at(-this.#size - 1)!;
    for (const { item, priority } of this.#entries) if (priority <= this.#threshold) this.#release(item);
    this.#entries = this.#entries.filter(({ priority }) => priority > this.#threshold);
  }
}
