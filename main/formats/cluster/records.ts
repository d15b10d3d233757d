// A worker's records as JSON, and back, bit for bit. What JSON lacks is written as {"$": kind, …}.

const ARRAYS = { Uint8Array, Int16Array, Int32Array, Float32Array, Float64Array };
type ArrayKind = keyof typeof ARRAYS;
const ARRAY_KINDS = Object.keys(ARRAYS) as ArrayKind[];

type Tagged = { $: "undefined" } | { $: "number"; text: string } | { $: ArrayKind; blob: number };

function mapValues(object: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

/** The bytes of each typed array are added to `blobs`. A record may have no field named "$". */
export function toPlain(value: unknown, blobs: Uint8Array[] = []): unknown {
  if (value === undefined) return { $: "undefined" };
  if (Object.is(value, -0)) return { $: "number", text: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $: "number", text: String(value) };
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return Array.from(value, (item) => toPlain(item, blobs));
  if (Object.getPrototypeOf(value) === Object.prototype && !("$" in value))
    return mapValues(value, (item) => toPlain(item, blobs));
  const kind = ARRAY_KINDS.find((name) => value instanceof ARRAYS[name]);
  if (!kind) throw new Error(`This ${value.constructor?.name} is not a plain record.`);
  const { buffer, byteOffset, byteLength } = value as ArrayBufferView;
  return { $: kind, blob: blobs.push(new Uint8Array(buffer, byteOffset, byteLength)) - 1 };
}

export function fromPlain(plain: unknown, blobs: readonly Uint8Array[] = []): unknown {
  if (plain === null || typeof plain !== "object") return plain;
  if (Array.isArray(plain)) return plain.map((item) => fromPlain(item, blobs));
  if (!("$" in plain)) return mapValues(plain, (item) => fromPlain(item, blobs));
  const tagged = plain as Tagged;
  if (tagged.$ === "undefined") return undefined;
  if (tagged.$ === "number") return Number(tagged.text);
  const bytes = blobs[tagged.blob];
  if (!bytes || !ARRAY_KINDS.includes(tagged.$)) throw new TypeError("A record names an array that it does not hold.");
  // The copy is aligned, as a view of floats must be.
  return new ARRAYS[tagged.$](new Uint8Array(bytes).buffer);
}

/** A line of JSON, then the typed arrays' bytes. */
export function encodeRecord(record: unknown): Buffer {
  const blobs: Uint8Array[] = [];
  const plain = toPlain(record, blobs);
  return Buffer.concat([Buffer.from(`${JSON.stringify([blobs.map((blob) => blob.length), plain])}\n`), ...blobs]);
}

export function decodeRecord(bytes: Buffer): unknown {
  let end = bytes.indexOf("\n") + 1;
  const [lengths, plain]: [number[], unknown] = JSON.parse(bytes.toString("utf8", 0, end));
  const blobs = lengths.map((length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
  return fromPlain(plain, blobs);
}
