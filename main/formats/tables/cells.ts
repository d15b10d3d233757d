import { InputError } from "../../../core/input-error.ts";
import { utcToGps } from "../../../core/time/gps.ts";

const NUMBER = /^[+-]?(\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed]([+-]?\d+))?$/i;
/** Digits in threes. Of a GPS time this is not ambiguous, since it has at least two such groups. */
const GROUPED = /^(\d{1,3}([,.' \u00a0\u202f’])\d{3}(?:\2\d{3})+)((?!\2)[.,]\d+)?$/;

/** What a spreadsheet leaves of a failed formula. It starts with #, but is a lost value and no comment. */
export const SPREADSHEET_ERROR = /^\s*#(VALUE!|REF!|N\/A|DIV\/0!|NAME\?|NUM!|NULL!|#{3,}[,;\t])/;

/** For a message. Control characters are left out, since a terminal would obey them. */
export function quoted(text: string): string {
  return `"${text.slice(0, 60).replace(/\p{Cc}/gu, " ")}${text.length > 60 ? "…" : ""}"`;
}

/** Full-width digits and no-break spaces become plain ones. Other signs, such as a superscript, must not. */
const plain = (cell: string) => cell.trim().replace(/[\uff01-\uff5e\u00a0\u202f]/g, (sign) => sign.normalize("NFKC"));

export function isNumber(cell: string): boolean {
  return NUMBER.test(plain(cell));
}

export function isTime(cell: string): boolean {
  return (
    isNumber(cell) ||
    GROUPED.test(cell.trim()) ||
    /^\s*(\d{1,4}[-/.]\d\d?[-/.]\d|\d\d?[ -][A-Za-z]{3,9}[ -]\d{4})/.test(cell)
  );
}

/** With a decimal point or a decimal comma. */
export function numberOf(cell: string): number {
  const text = plain(cell).replace("−", "-");
  const value = NUMBER.test(text) ? Number(text.replace(",", ".").replace(/d/i, "e")) : Number.NaN;
  if (!Number.isFinite(value)) throw new InputError(`${quoted(text)} is not a number.`);
  return value;
}

/** A number whose thousands may be marked. "2,010" has two readings, and the decimal one comes first. */
export function readingsOf(cell: string): number[] {
  const [, whole, mark, fraction = ""] =
    /^([1-9]\d{0,2}([,.' ’])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?$/.exec(plain(cell)) ?? [];
  if (!whole) return [numberOf(cell)];
  const grouped = numberOf(whole.replaceAll(mark!, "") + fraction);
  return isNumber(cell) ? [numberOf(cell), grouped] : [grouped];
}

/** GPS seconds, from GPS or UTC. A time that has lost its last digits is refused. */
export function gpsOf(cell: string): number {
  const text = plain(cell);
  const [, whole, mark = "", fraction = ""] = GROUPED.exec(text) ?? [];
  if (whole) return gpsOf(whole.replaceAll(mark, "") + fraction);
  const [, digits, exponent] = NUMBER.exec(text) ?? [];
  if (!digits) return utcToGps(text.slice(0, 80).replace(/^(\d{4})\/(\d\d)\/(\d\d)/, "$1-$2-$3"));
  if (exponent && (digits.split(/[.,]/)[1]?.length ?? 0) < Number(exponent)) {
    throw new InputError(
      `the GPS time ${quoted(text)} has been rounded, as spreadsheets do. ` +
        "Go back to the original, and format the column as text or as a number with all its digits.",
    );
  }
  const gps = numberOf(text);
  if (gps >= 1e8 && gps < 2.2e9) return gps;
  const guess =
    gps > 36_000 && gps < 62_000
      ? " It may be a count of days, as an MJD or a spreadsheet's date is: give GPS seconds or UTC."
      : gps >= 1e11
        ? " Give it in seconds."
        : "";
  throw new InputError(`${quoted(text)} is not a GPS time between 1983 and 2049.${guess}`);
}

/** "H1" from "h1"; undefined from an empty cell. */
export function detectorOf(cell = ""): string | undefined {
  const name = cell.trim().toUpperCase();
  if (name && !/^[A-Z]\d$/.test(name)) throw new InputError(`${quoted(cell)} is not a detector, such as H1, L1 or V1.`);
  return name || undefined;
}
