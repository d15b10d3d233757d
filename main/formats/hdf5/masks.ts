import { InputError } from "../../../core/input-error.ts";
import type { FlagFailure } from "../strain-source.ts";
import { attribute, datasetAt } from "./objects.ts";
import type { H5File } from "./open.ts";

const GWOSC_MASKS = [
  { mask: "/quality/simple/DQmask", names: "/quality/simple/DQShortnames" },
  { mask: "/quality/injections/Injmask", names: "/quality/injections/InjShortnames" },
];
/** Some four months of quality bits. */
const MOST_MASK_SAMPLES = 10_000_000;

export function maskFailures(file: H5File, fileStartGps: number): FlagFailure[] {
  return GWOSC_MASKS.flatMap((paths) => {
    const mask = datasetAt(file, paths.mask);
    if (!mask) return [];
    const names = datasetAt(file, paths.names)?.json_value;
    if (!Array.isArray(names)) throw new InputError(`its quality mask has no bit names (${paths.names}).`);
    if (mask.metadata.total_size > MOST_MASK_SAMPLES)
      throw new InputError(`${paths.mask} has over ${MOST_MASK_SAMPLES} values.`);
    const bits = Array.from(mask.value as ArrayLike<number | bigint>, Number);
    const startGps = Number(attribute(mask, "Xstart")) || fileStartGps;
    const step = Number(attribute(mask, "Xspacing")) || 1;
    return names.slice(0, 32).flatMap((name, bit) => {
      const failures: FlagFailure[] = [];
      bits.forEach((value, i) => {
        if ((value >>> bit) & 1) return;
        const [last, from] = [failures.at(-1), startGps + i * step];
        if (last?.endGps === from) last.endGps = startGps + (i + 1) * step;
        else failures.push({ flag: String(name).trim(), startGps: from, endGps: startGps + (i + 1) * step });
      });
      return failures;
    });
  });
}
