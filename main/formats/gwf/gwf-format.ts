import { InputError } from "../../../core/input-error.ts";
import { clip, coalesce, overlaps, type Span } from "../../../core/time/segments.ts";
import { isAuxiliary, notStrain } from "../channel-names.ts";
import { factsFromName } from "../file-name.ts";
import { checkLimit, MAX_MASK_SAMPLES } from "../limits.ts";
import { ChannelChoice } from "../missing-facts.ts";
import { identify, readSlice, recent } from "../sample-stream.ts";
import { EARLIEST_GPS, settleFacts } from "../source-facts.ts";
import type { FlagFailure, SourceHints, StrainFormat, StrainSource } from "../strain-source.ts";
import { throwAsInputError } from "../tables/text-file.ts";
import { indexChannels, type Vector } from "./channels.ts";
import { verifyChecksum } from "./records.ts";
import { checkVector, vectorSamples } from "./vector.ts";

type Channels = Map<string, Vector[]>;

const STRAIN_NAME = /STRAIN|^V1:(h_\d+Hz|Hrec_hoft)/i;
const MASK_NAME = /(DQ|INJ)MASK$/i;
/** A small file is checked whole when it is described; a large one when it is read. */
const CHECKED_AT_ONCE_BYTES = 2 ** 24;
const LISTED_CHANNELS = 30;
const KEPT_INDEXES = 8;

const indexes = new Map<string, Channels>();

const prefixOf = (channel: string) => /^([A-Z]\d)(?::|$|[-_])/.exec(channel)?.[1];

function spanOf(vector: Vector): Span {
  return { startGps: vector.startGps, endGps: vector.startGps + vector.length / vector.rateHz };
}

function chooseChannels(names: string[], wanted: string | undefined): string[] {
  const more = names.length > LISTED_CHANNELS ? `, and ${names.length - LISTED_CHANNELS} more` : "";
  const ask = `Choose one with --channel: ${names.slice(0, LISTED_CHANNELS).join(", ")}${more}.`;
  if (names.length === 0) throw new InputError("it holds no channels.");
  if (wanted) {
    const asked = wanted.split(",").map((name) => name.trim());
    const chosen = names.filter((name) => asked.includes(name) || asked.includes(name.replace(/^[A-Z]\d:/, "")));
    if (chosen.length) return chosen;
    // A channel of H1 says nothing about the L1 files beside it.
    const isForOthers = asked.every((one) => prefixOf(one) && !names.some((name) => prefixOf(name) === prefixOf(one)));
    if (!isForOthers) throw new ChannelChoice(`it has no channel ${wanted}. ${ask}`, names);
  }
  const series = names.filter((name) => !MASK_NAME.test(name));
  const strain = series.filter((name) => STRAIN_NAME.test(name) && !isAuxiliary(name));
  if (strain.length === 0) {
    if (series.length > 0 && series.every(isAuxiliary)) throw new ChannelChoice(notStrain(series), names);
    // A detector's only channel is its strain, whatever it is called. Its samples will show if it is not.
    const candidates = series.filter((name) => !isAuxiliary(name));
    if (series.length > 0 && new Set(series.map(prefixOf)).size === series.length) return candidates;
    throw new ChannelChoice(`none of its channels is plainly strain. ${ask}`, names);
  }
  if (new Set(strain.map(prefixOf)).size < strain.length) {
    throw new ChannelChoice(
      `it has several strain channels for one detector. Choose with --channel: ${strain.join(", ")}.`,
      strain,
    );
  }
  return strain;
}

/** Frames that follow one another to a small part of a sample, at one rate. */
function unbrokenRuns(vectors: Vector[]): Vector[][] {
  const runs: Vector[][] = [];
  let length = 0;
  for (const vector of vectors) {
    const first = runs.at(-1)?.[0];
    const gapSeconds = first ? vector.startGps - first.startGps - length / first.rateHz : Infinity;
    if (first?.rateHz !== vector.rateHz || Math.abs(gapSeconds) > 1e-6) {
      runs.push([]);
      length = 0;
    }
    runs.at(-1)!.push(vector);
    length += vector.length;
  }
  return runs;
}

/** GWOSC names a mask's bits in its unit: "0:DATA 1:CBC_CAT1 …". A set bit passes. */
async function maskFailures(path: string, masks: Vector[]): Promise<FlagFailure[]> {
  const samples = masks.reduce((sum, mask) => sum + mask.length, 0);
  checkLimit(samples, MAX_MASK_SAMPLES, "the length of its quality masks");
  const failures: FlagFailure[] = [];
  for (const mask of masks) {
    const bits = new Map(
      [...mask.unit.matchAll(/\b([12]?\d|3[01]):(\w+)/g)].map(([, bit, flag]) => [Number(bit), flag!]),
    );
    if (bits.size === 0) throw new InputError(`its quality mask ${mask.channel} does not name its bits.`);
    const latest: (FlagFailure | undefined)[] = [];
    let index = 0;
    for await (const block of vectorSamples(path, mask)) {
      for (const value of block) {
        const startGps = mask.startGps + index / mask.rateHz;
        const endGps = mask.startGps + ++index / mask.rateHz;
        for (const [bit, flag] of bits) {
          if ((value >>> bit) & 1) latest[bit] = undefined;
          else if (latest[bit]) latest[bit].endGps = endGps;
          else {
            latest[bit] = { flag, startGps, endGps };
            checkLimit(failures.push(latest[bit]), MAX_MASK_SAMPLES, "its count of quality failures");
          }
        }
      }
    }
    if (index < mask.length) throw new InputError(`its quality mask ${mask.channel} is cut off.`);
  }
  return failures;
}

function failuresWithin(span: Span, failures: FlagFailure[]): FlagFailure[] {
  const inside = failures.filter((failure) => overlaps(failure, span));
  return [...Map.groupBy(inside, (failure) => failure.flag)].flatMap(([flag, spans]) =>
    coalesce(spans).map((joined) => ({ ...clip(joined, span), flag })),
  );
}

async function describe(path: string, hints: SourceHints): Promise<StrainSource[]> {
  const { bytes, key } = identify(path);
  const channels = recent(indexes, KEPT_INDEXES, key, () => indexChannels(path, bytes));
  const names = [...channels.keys()];
  const sources: StrainSource[] = [];
  for (const channel of chooseChannels(names, hints.channel)) {
    const vectors = channels.get(channel)!;
    for (const vector of vectors) {
      if (vector.sealed && bytes <= CHECKED_AT_ONCE_BYTES) verifyChecksum(path, vector.sealed);
      checkVector(vector);
    }
    const masks = names.filter((name) => MASK_NAME.test(name) && prefixOf(name) === prefixOf(channel));
    const failures = [
      ...(await maskFailures(
        path,
        masks.flatMap((name) => channels.get(name)!),
      )),
      ...vectors.filter((vector) => !vector.isValid).map((vector) => ({ ...spanOf(vector), flag: "DATA" })),
    ];
    const runs = unbrokenRuns(vectors);
    for (const run of runs) {
      const { startGps, rateHz } = run[0]!;
      const length = run.reduce((sum, vector) => sum + vector.length, 0);
      // Simulated frames often start at 0. With no better time, they are searched at their own.
      const keepsOwnTime = runs.length > 1 || (hints.startGps ?? factsFromName(path).startGps) === undefined;
      const inside = {
        detector: prefixOf(channel),
        startGps: keepsOwnTime ? Math.max(startGps, EARLIEST_GPS) : startGps,
        rateHz,
      };
      const facts = { ...settleFacts(path, length, inside, hints), ...(keepsOwnTime && { startGps }) };
      const shift = facts.startGps - startGps;
      const found = failuresWithin({ startGps, endGps: startGps + length / rateHz }, failures).map((failure) => ({
        ...failure,
        startGps: failure.startGps + shift,
        endGps: failure.endGps + shift,
      }));
      const endGps = facts.startGps + length / facts.rateHz;
      sources.push({ ...facts, endGps, path, format: "gwf", channel, failures: found, simulation: null });
    }
  }
  return sources;
}

async function read(source: StrainSource, first: number, samples: Float64Array): Promise<void> {
  const { path, channel } = source;
  const { bytes, key } = identify(path);
  const channels = recent(indexes, KEPT_INDEXES, key, () => indexChannels(path, bytes));
  const runs = unbrokenRuns(channels.get(channel) ?? []);
  // The time of a lone run may be the user's.
  const run =
    runs.length === 1
      ? runs[0]
      : runs.find(([vector]) => vector!.startGps === source.startGps && vector!.rateHz === source.rateHz);
  const end = first + samples.length;
  let at = 0;
  for (const vector of run ?? []) {
    const [from, to] = [Math.max(first, at), Math.min(end, at + vector.length)];
    if (from < to) {
      const part = samples.subarray(from - first, to - first);
      await readSlice(`${key} ${vector.dataFrom}`, () => vectorSamples(path, vector), from - at, part);
    }
    at += vector.length;
  }
  if (at < end) throw new InputError(`it no longer holds that stretch of ${channel}. Has it been replaced?`);
}

export const gwfFormat: StrainFormat = {
  name: "gwf",
  fileName: /\.gwf$/i,
  magic: "IGWD\0",
  describe: (path, hints) => describe(path, hints).catch(throwAsInputError),
  read: (source, first, samples) => read(source, first, samples).catch(throwAsInputError),
};
