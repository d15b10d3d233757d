import { DETECTORS, type Detector } from "../../../core/detector/network.ts";
import { isInputError } from "../../../core/input-error.ts";
import { type CatalogEntry, parseCatalog } from "./catalog.ts";
import { type NoiseCurve, parseNoiseCurve } from "./noise-curve.ts";
import { parseSegmentLists, type SegmentList } from "./segment-list.ts";
import { isJson, parseFile } from "./text-file.ts";

export type KnownTable =
  | { kind: "segments"; lists: SegmentList[] }
  | { kind: "catalog"; entries: CatalogEntry[] }
  | { kind: "noise curve"; curve: NoiseCurve /** Whose it is, if the table holds several. */; detector?: Detector };

/** `badRow` is the fault of a file that is plainly a table; `doubt`, that of JSON or XML which may be anything. */
export type Recognition = { table?: KnownTable; badRow?: string; doubt?: string };

/** A reader that fails so has found its columns, and then a bad row. */
const ROW_FAULT = /^(line|entry|segment) \d+: (?!expected)/;

/** The file as whichever table it reads as without a fault. */
export function recogniseTable(path: string): Recognition {
  const faults: string[] = [];
  const unlessRefused = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (!isInputError(error)) throw error;
      faults.push(error.message);
      return undefined;
    }
  };
  const text = unlessRefused(() => parseFile(path, (whole) => whole));
  if (!text) return {};
  const lists = unlessRefused(() => parseSegmentLists(text, path));
  if (lists?.some((list) => list.spans.length > 0 || list.flag)) return { table: { kind: "segments", lists } };
  const entries = unlessRefused(() => parseCatalog(text));
  if (entries) return { table: { kind: "catalog", entries } };
  if (isJson(text) || /^\s*</.test(text)) {
    const [fault = "it is empty."] = faults;
    return ROW_FAULT.test(fault) ? { badRow: fault } : { doubt: `it is not strain, nor a segment list: ${fault}` };
  }
  for (const detector of [undefined, ...DETECTORS]) {
    const curve = unlessRefused(() => parseNoiseCurve(text, detector));
    if (curve) return { table: { kind: "noise curve", curve, detector } };
    if (!faults.at(-1)!.includes("several curves, of")) break;
  }
  // The reader that got furthest.
  const placeOf = (fault: string) => Number(/\d+/.exec(fault));
  return { badRow: faults.filter((fault) => ROW_FAULT.test(fault)).sort((a, b) => placeOf(b) - placeOf(a))[0] };
}
