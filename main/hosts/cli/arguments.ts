import { type Command, InvalidArgumentError, Option } from "commander";
import { DETECTORS } from "../../../core/detector/network.ts";
import { messageOf } from "../../../core/input-error.ts";
import type { Range } from "../../../core/simulation/population.ts";
import { parseTime } from "../../../core/time/gps.ts";
import type { ModelChoice } from "../../api/runs/model-choice.ts";
import type { SourceHints } from "../../formats/strain-source.ts";

export function numberFrom(lowest: number, highest: number, kind: "number" | "whole number" = "number") {
  return (text: string): number => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= lowest && value <= highest && (kind === "number" || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(
      `Expected a ${kind} ${highest === Number.MAX_SAFE_INTEGER ? `from ${lowest} up` : `from ${lowest} to ${highest}`}.`,
    );
  };
}

export const wholeNumber = (lowest: number, highest = Number.MAX_SAFE_INTEGER) =>
  numberFrom(lowest, highest, "whole number");

export function time(text: string): number {
  try {
    return parseTime(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function modelChoice(text: string): ModelChoice {
  if (text === "none" || text === "bundled") return text;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a model's number, bundled or none.");
}

/** For an option that may be given several times. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export type HintOptions = { detector?: string; gpsStart?: number; rate?: number; channel?: string };

export function withHintOptions(command: Command): Command {
  return command
    .addOption(new Option("--detector <name>", "the detector of files that do not say").choices(DETECTORS))
    .option("--gps-start <time>", "the start of files that do not say", time)
    .option("--rate <hz>", "the sample rate of files that do not say", wholeNumber(1))
    .option("--channel <name>", "the strain, in files that hold several series");
}

export function hintsOf({ detector, gpsStart, rate, channel }: HintOptions): SourceHints {
  return { detector, startGps: gpsStart, rateHz: rate, channel };
}

export function range(text: string): Range {
  const [low, high = low, ...more] = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  if (low! <= high! && more.length === 0) return [low!, high!];
  throw new InvalidArgumentError("Expected LOW,HIGH or one number.");
}
