import { DETECTORS, type Detector } from "../../../core/detector/network.ts";
import { InputError } from "../../../core/input-error.ts";
import { readSpectrum } from "../hdf5/spectra.ts";
import { isNumber, numberOf, quoted, readingsOf } from "./cells.ts";
import { parseTable, type Row, type TableLayout } from "./table.ts";
import { isHdf5, parseFile, withinAsync } from "./text-file.ts";

/** `hz` rises; `asd` is strain/√Hz. `notice` is for the user, where the file was not taken as it stands. */
export type NoiseCurve = { hz: Float64Array; asd: Float64Array; notice: string | null };

/** Outside the band that they model, libraries write one of these, or zero; pandas writes NaN as nothing. */
const OUT_OF_BAND = /^\s*(\+?inf(inity)?|nan|)\s*$/i;
const isLevel = (cell: string) => isNumber(cell) || (cell.trim() !== "" && OUT_OF_BAND.test(cell));
const ONE_CURVE = "Keep the frequency and one curve, or head the curves H1, L1 and V1.";

type Column = "frequency" | "noise" | Detector;

const LAYOUT: TableLayout<Column> = {
  headings: {
    frequency: ["frequency", "freq", "f", "hz", "frequencyhz", "freqhz", /^freq/],
    H1: [/^([ap]sd|strain|noise|a?ligo|o\d[abc]?)*(h1|lho)|hanford/],
    L1: [/^([ap]sd|strain|noise|a?ligo|o\d[abc]?)*(l1|llo)|livingston/],
    V1: [/^([ap]sd|strain|noise|o\d[abc]?)*v1|virgo/],
    noise: ["asd", "strainasd", "strain", "amplitude", "noise", "total", "psd", "strainpsd", /[ap]sd|spectraldensity/],
  },
  required: ["frequency", ["noise", ...DETECTORS]],
  withoutHeader(cells) {
    if (!cells.every(isLevel)) return undefined;
    if (cells.length === 2) return ["frequency", "noise"];
    // pandas counts the rows in a column of its own.
    if (cells.length === 3 && cells[0]!.trim() === "0" && !/e-[1-4]\d/i.test(cells[1]!) && !OUT_OF_BAND.test(cells[1]!))
      return [undefined, "frequency", "noise"];
    throw new InputError(`it holds several curves, or a complex series, in ${cells.length} columns. ${ONE_CURVE}`);
  },
};

/** The column of `detector`, or the only one. */
function noiseCell(row: Row<Column>, detector: Detector | undefined): string {
  const held = DETECTORS.filter((one) => row[one] !== undefined);
  const cell = (detector && row[detector]) ?? row.noise ?? (held.length === 1 ? row[held[0]!] : undefined);
  if (cell !== undefined) return cell;
  throw new InputError(
    `it holds several curves, of ${held.join(" and ")}${detector ? `, and none of ${detector}` : ""}. ${ONE_CURVE}`,
  );
}

const isOrdered = (hz: readonly number[]) =>
  [1, -1].some((sign) => hz.every((value, i) => i === 0 || sign * (value - hz[i - 1]!) >= 0));

/**
 * "1,000" may be one hertz or a thousand. The other frequencies decide, by their own marks or by their order; or
 * else the mark that the levels have for decimals does.
 */
function frequenciesOf(rows: readonly { cell: string; readings: number[]; level: string }[]): number[] {
  const decimal = rows.map(({ readings }) => readings[0]!);
  const doubtful = rows.find(({ readings }) => readings.length > 1)?.cell.trim();
  if (!doubtful) return decimal;
  const [mark, other] = doubtful.includes(",") ? [",", "."] : [".", ","];
  if (rows.some(({ cell, readings }) => readings.length === 1 && isNumber(cell) && cell.includes(mark))) return decimal;
  const grouped = rows.map(({ cell, readings }) => (cell.includes(mark) ? readings.at(-1)! : readings[0]!));
  if (isOrdered(grouped) !== isOrdered(decimal)) return isOrdered(grouped) ? grouped : decimal;
  if (rows.some(({ level }) => level.includes(mark))) return decimal;
  if (rows.some(({ level }) => level.includes(other))) return grouped;
  if (mark === ".") return decimal;
  throw new InputError(
    `the comma in ${quoted(doubtful)} may mark thousands or decimals. Write the frequencies without it.`,
  );
}

/** Detectors reach 1e-25 to 1e-19 /√Hz, so their PSDs lie below 1e-38 /Hz: the two cannot be confused. */
const PSD_BELOW = 1e-32;
const ASD_BELOW = 1e-15;

/** Of a table that has a column for each detector, `detector` chooses. */
export function parseNoiseCurve(text: string, detector?: Detector): NoiseCurve {
  const rows = parseTable(text, LAYOUT, (row) => {
    const [cell, level] = [row.frequency!, noiseCell(row, detector)];
    const [readings, value] = [readingsOf(cell), OUT_OF_BAND.test(level) ? 0 : numberOf(level)];
    if (readings[0]! < 0 || value < 0) throw new InputError("a frequency or a noise level is negative.");
    return { cell, readings, level, value };
  });
  return curveOf(frequenciesOf(rows).map((hz, i) => ({ hz, value: rows[i]!.value })));
}

function curveOf(rows: readonly { hz: number; value: number }[]): NoiseCurve {
  const points = rows
    .filter(({ hz, value }) => hz > 0 && value > 0 && value < Infinity)
    .sort((a, b) => a.hz - b.hz)
    .filter((point, i, all) => point.hz !== all[i - 1]?.hz);
  if (points.length < 2) throw new InputError("a noise curve needs at least two rows of Hz and strain/√Hz.");
  const lowest = points.reduce((least, point) => Math.min(least, point.value), Infinity);
  if (lowest > ASD_BELOW) {
    throw new InputError(`its lowest noise is ${lowest}, which is not strain/√Hz. The columns are Hz, then the ASD.`);
  }
  const isPsd = lowest < PSD_BELOW;
  return {
    hz: Float64Array.from(points, (point) => point.hz),
    asd: Float64Array.from(points, ({ value }) => (isPsd ? Math.sqrt(value) : value)),
    notice: isPsd ? `Its values go down to ${lowest}, so it is a PSD, not an ASD: its square root is used.` : null,
  };
}

export function readNoiseCurve(path: string, detector?: Detector): NoiseCurve {
  return parseFile(path, (text) => parseNoiseCurve(text, detector));
}

/** From HDF5 too, whose library takes a moment to load. */
export async function loadNoiseCurve(path: string, detector?: Detector): Promise<NoiseCurve> {
  return isHdf5(path) ? withinAsync(path, readSpectrum(path, detector).then(curveOf)) : readNoiseCurve(path, detector);
}
