import type { EngineOption } from "../../core/search/engine.ts";
import type { EngineName } from "../../core/search/engines.ts";
import { ENGINES, engineOf } from "../../core/search/engines.ts";
import { DEFAULT_SETTINGS, defaultSettings, MOST_SLIDES, optionValue, withOption } from "../../core/search/settings.ts";
import { RANGE_LIMITS, type Range, type RangeName } from "../../core/simulation/population.ts";
import { parseTime } from "../../core/time/gps.ts";

function defaultText(engine: EngineName, option: EngineOption): string {
  return (
    (option.kind === "number" && option.defaultText) ||
    [optionValue(defaultSettings(engine), option)].flat().join(" to ")
  );
}

/** By field: the shared ones, and each engine's under its options' keys. */
export type FormTexts = Record<string, string>;

export const DEFAULT_TEXTS: FormTexts = {
  slides: String(DEFAULT_SETTINGS.slides),
  startGps: "",
  endGps: "",
  threads: "",
  ...Object.fromEntries(
    ENGINES.flatMap(({ name, options }) => options.map((option) => [option.key, defaultText(name, option)])),
  ),
};

function numberIn(text: string, least: number, most: number, kind: "number" | "whole number"): number {
  const value = (kind === "number" ? /^\d*[.,]?\d+$/ : /^\d+$/).test(text.trim())
    ? Number(text.replace(",", "."))
    : Number.NaN;
  if (value >= least && value <= most) return value;
  throw new Error(`Give a ${kind} from ${least} ${most < Infinity ? `to ${most}` : "up"}.`);
}

function rangeIn(text: string, name: RangeName): Range {
  const ends = text
    .trim()
    .split(/\s*(?:to|[–-])\s*/)
    .map((end) => Number(end.replace(",", ".") || Number.NaN));
  const { allows, text: limit } = RANGE_LIMITS[name];
  if (ends.length === 2 && ends.every(allows) && ends[0]! <= ends[1]!) return ends as Range;
  throw new Error(`Give “low to high”, both ${limit}.`);
}

/**
 * What was typed, as one engine's settings. They may be used only if `errors` is empty. Other engines' fields are not
 * read, so that they cannot tell two like runs apart.
 */
export function readForm(texts: FormTexts, cores: number, engine: EngineName = DEFAULT_SETTINGS.engine) {
  const errors: Partial<FormTexts> = {};
  function read<T>(name: string, parse: (text: string) => T): T | undefined {
    try {
      return parse(texts[name] ?? "");
    } catch (error) {
      errors[name] = (error as Error).message;
      return undefined;
    }
  }
  let own = defaultSettings(engine);
  for (const option of engineOf(engine).options) {
    if (texts[option.key]?.trim() === defaultText(engine, option)) continue;
    const value = read(option.key, (text) =>
      option.kind === "range"
        ? rangeIn(text, option.key)
        : numberIn(text, option.least, option.most ?? Infinity, "number"),
    );
    if (value !== undefined) own = withOption(own, option, value);
  }
  const time = (text: string) => (text.trim() ? parseTime(text) : null);
  const settings = {
    ...own,
    slides: read("slides", (text) => numberIn(text, 0, MOST_SLIDES, "whole number")),
    startGps: read("startGps", time),
    endGps: read("endGps", time),
  };
  if ((settings.endGps ?? Infinity) <= (settings.startGps ?? -Infinity))
    errors.endGps = "The end must come after the start.";
  const threads = read("threads", (text) => (text.trim() ? numberIn(text, 1, cores, "whole number") : undefined));
  return { settings, threads, errors };
}
