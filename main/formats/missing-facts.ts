import { InputError, messageOf } from "../../core/input-error.ts";
import type { SourceHints } from "./strain-source.ts";

/** What the user must say before a file can be read. `channels` are those to choose from, where they are known. */
export type Question = { facts: (keyof SourceHints)[]; channels: string[] };

export class ChannelChoice extends InputError {
  readonly channels: string[];

  constructor(message: string, channels: string[]) {
    super(message);
    this.channels = channels;
  }
}

export const FLAGS = {
  channel: "--channel",
  detector: "--detector",
  startGps: "--gps-start",
  rateHz: "--rate",
} as const;

/** Every reader asks for a fact by naming its flag. The window shows a field for each. */
export function questionIn(error: unknown): Question | undefined {
  const words = messageOf(error).split(/[\s,.:]+/);
  const facts = (Object.keys(FLAGS) as Question["facts"]).filter((fact) => words.includes(FLAGS[fact]));
  return facts.length > 0 ? { facts, channels: error instanceof ChannelChoice ? error.channels : [] } : undefined;
}
