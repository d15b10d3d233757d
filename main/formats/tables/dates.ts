// Dates as a spreadsheet or a person writes them, turned into ISO 8601.
import { InputError } from "../../../core/input-error.ts";
import { quoted } from "./cells.ts";

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const CLOCK = String.raw`,?\s+(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)?\s*([AP]M)?\s*(?:UTC|GMT|Z)?$`;
const NUMERIC = new RegExp(String.raw`^(\d\d?)([/.-])(\d\d?)\2(\d{4})${CLOCK}`, "i");
const DAY_THEN_NAME = new RegExp(String.raw`^(\d\d?)[ -]([a-z]{3})[a-z]*\.?[ -](\d{4})${CLOCK}`, "i");
const NAME_THEN_DAY = new RegExp(String.raw`^([a-z]{3})[a-z]*\.? (\d\d?),? (\d{4})${CLOCK}`, "i");

export type DateOrder = "day first" | "month first" | undefined;

/** The order of a text's dates with slashes, if some day past the 12th shows it and none gainsays it. */
export function dateOrderOf(text: string): DateOrder {
  const isDayFirst = /(?<![\d/-])(1[3-9]|[23]\d)[/-]\d\d?[/-]\d{4}/.test(text);
  const isMonthFirst = /(?<![\d/-])\d\d?[/-](1[3-9]|[23]\d)[/-]\d{4}/.test(text);
  return isDayFirst === isMonthFirst ? undefined : isDayFirst ? "day first" : "month first";
}

function fieldsOf(text: string, order: () => DateOrder): (string | undefined)[] | undefined {
  const monthOf = (name: string) => String(MONTHS.indexOf(name.toLowerCase()) + 1);
  const [, day, name, ...rest] = DAY_THEN_NAME.exec(text) ?? [];
  if (day) return [day, monthOf(name!), ...rest];
  const [, month, second, ...others] = NAME_THEN_DAY.exec(text) ?? [];
  if (month) return [second, monthOf(month), ...others];
  const [, a, mark, b, ...clock] = NUMERIC.exec(text) ?? [];
  if (!a) return undefined;
  // With points, the day always comes first.
  const known = mark === "." || Number(a) === Number(b) ? "day first" : order();
  if (known) return known === "day first" ? [a, b, ...clock] : [b, a, ...clock];
  throw new InputError(`${quoted(text)} may have its day or its month first. Write dates as 2017-08-14 10:30:43.`);
}

/** Any other cell comes back as it is. */
export function isoDateOf(cell: string, order: () => DateOrder): string {
  const text = cell.trim();
  const [day, month, year, hour, minute, seconds, half] = (text.includes(":") && fieldsOf(text, order)) || [];
  if (!day) return cell;
  if (!seconds)
    throw new InputError(`${quoted(text)} has lost its seconds, as in a spreadsheet. Show them, and save again.`);
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  return `${year}-${month!.padStart(2, "0")}-${day.padStart(2, "0")} ${hours}:${minute}${seconds}`;
}
