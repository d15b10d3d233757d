import { memoize } from "./numerics/memoize.ts";
import { gpsToUtc } from "./time/gps.ts";

/** Stands for a value that does not exist. */
export const NONE = "–";

const withMinus = (text: string) => text.replace(/^-(?=[0.]*$)/, "").replace("-", "−");
const superscript = (power: number) =>
  String(power).replace(/./g, (digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]!));

/** Making one takes far longer than using it, and every tick of an axis needs one. */
const formatOfDigits = memoize(
  (digits: number) => new Intl.NumberFormat("en-US", { maximumSignificantDigits: digits }),
);

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatFixed(value: number | null, decimals: number): string {
  return value === null ? NONE : withMinus(value.toFixed(decimals));
}

/** To `digits` significant figures, with a power of ten when very small or large. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) return withMinus(formatOfDigits(digits).format(value));
  if (!Number.isFinite(value)) return NONE;
  const [mantissa, power] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number) as [number, number];
  return `${mantissa === 1 ? "" : `${withMinus(String(mantissa))}×`}10${superscript(power)}`;
}

/** A false-alarm rate or p-value. Where no background trigger was as loud it is only a bound, and says so. */
export function formatBounded(value: number | null, isBound: boolean): string {
  return value === null ? NONE : `${isBound ? "< " : ""}${formatNumber(value)}`;
}

/** With a bound on the rate, the significance is at least this. */
export function formatSigma(sigma: number | null, isBound: boolean): string {
  if (sigma === null) return NONE;
  // Rounded down, so that 4.96 never reads as a detection's 5.0.
  return `${isBound && sigma > 0 ? "> " : ""}${(Math.floor(10 * sigma + 1e-9) / 10).toFixed(1)}`;
}

export function formatRange(range: readonly [number, number] | null, digits = 2): string {
  return range === null ? NONE : range.map((end) => formatNumber(end, digits)).join(" to ");
}

export function formatDuration(seconds: number): string {
  if (seconds < 600) return `${formatNumber(seconds)} s`;
  if (seconds < 7200) return `${formatNumber(seconds / 60)} min`;
  if (seconds < 172_800) return `${formatNumber(seconds / 3600)} h`;
  if (seconds < 1000 * 86_400) return `${formatNumber(seconds / 86_400)} d`;
  return `${formatNumber(seconds / (365.25 * 86_400))} yr`;
}

export function formatUtc(gps: number, precision: "s" | "ms" = "s"): string {
  return gpsToUtc(gps)
    .replace("T", " ")
    .slice(0, precision === "s" ? 19 : 23);
}

export function formatLag(seconds: number): string {
  return `${seconds > 0 ? "+" : ""}${formatFixed(1000 * seconds, 1)} ms`;
}

export function formatBytes(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatNumber(bytes / 1000 ** step)} ${["B", "kB", "MB", "GB"][step]}`;
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** A probability, which is never rounded to certainty. */
export function formatScore(score: number, decimals: number): string {
  const least = 10 ** -decimals;
  if (score < least) return `<${least.toFixed(decimals)}`;
  return score > 1 - least ? `>${(1 - least).toFixed(decimals)}` : score.toFixed(decimals);
}
