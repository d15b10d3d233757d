import type { Stretch } from "./stretches.ts";

/** `detail` is JSON, which takes less room than its objects do. */
export type StoredStretch = { slot: number; detail: string };

/** In shared memory. `lines` has one of JSON for each stretch: its slot among the samples, its chance and its detail. */
export type SharedStretches = { lines: Uint8Array; samples: Int16Array; floats: number };

/** Holds one detector's stretches where every thread can read them. Pages cost nothing until they are touched. */
export class StretchStore {
  readonly #capacity: number;
  readonly #freeSlots: number[] = [];
  #usedSlots = 0;
  #floats = 0;
  #samples: Int16Array = new Int16Array(0);

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** All have equally many samples. */
  add(detail: Omit<Stretch, "samples">, samples: Int16Array): StoredStretch {
    if (this.#floats !== samples.length) {
      this.#floats = samples.length;
      this.#samples = new Int16Array(new SharedArrayBuffer(samples.byteLength * this.#capacity));
    }
    const slot = this.#freeSlots.pop() ?? this.#usedSlots++;
    this.#samples.set(samples, slot * this.#floats);
    return { slot, detail: JSON.stringify(detail) };
  }

  release({ slot }: StoredStretch): void {
    this.#freeSlots.push(slot);
  }

  /** Frees every slot, and keeps the memory. */
  clear(): void {
    this.#freeSlots.length = 0;
    this.#usedSlots = 0;
  }

  share(kept: readonly { item: StoredStretch; chance: number }[]): SharedStretches {
    const lineOf = ({ item, chance }: (typeof kept)[number]) => `[${item.slot},${chance},${item.detail}]\n`;
    // Numbers and the names of fields are one byte a character.
    const lines = new Uint8Array(new SharedArrayBuffer(kept.reduce((sum, own) => sum + lineOf(own).length, 0)));
    const encoder = new TextEncoder();
    let at = 0;
    for (const own of kept) at += encoder.encodeInto(lineOf(own), lines.subarray(at)).written;
    return { lines, samples: this.#samples, floats: this.#floats };
  }
}

/** Each weight makes up for the chance that its stretch had to be kept. */
export function stretchesOf({ lines, samples, floats }: SharedStretches): Stretch[] {
  const [decoder, stretches] = [new TextDecoder(), [] as Stretch[]];
  for (let at = 0, end = 0; at < lines.length; at = end + 1) {
    end = lines.indexOf(10, at);
    const [slot, chance, detail] = JSON.parse(decoder.decode(lines.subarray(at, end))) as [number, number, Stretch];
    stretches.push({
      ...detail,
      weight: detail.weight / chance,
      samples: samples.subarray(slot * floats, (slot + 1) * floats),
    });
  }
  return stretches;
}
