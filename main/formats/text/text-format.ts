import { InputError } from "../../../core/input-error.ts";
import { factsFromName } from "../file-name.ts";
import { checkLimit, MAX_RATE_HZ, MAX_TEXT_SAMPLES, maxUnstatedSamples } from "../limits.ts";
import { identify, readSlice } from "../sample-stream.ts";
import { checkLength, EARLIEST_GPS, type Facts, settleFacts } from "../source-facts.ts";
import type { SourceHints, StrainFormat, StrainSource } from "../strain-source.ts";
import { throwAsInputError } from "../tables/text-file.ts";
import { TimeColumn } from "../time-column.ts";
import type { Columns } from "./columns.ts";
import { textRows } from "./rows.ts";

export const TEXT_ENDING = /\.(txt|dat|csv|tsv|asc)(\.gz)?$/i;

/** A source's channel: one of these, or the detector that heads its column among several. */
const ONLY_COLUMN = "strain";
const UNDER_A_ZERO = "strain under the heading 0";

function factsFromHeader(lines: string[]): Partial<Facts> & { seconds?: number } {
  const header = lines.join("\n");
  const number = (pattern: RegExp) => Number(pattern.exec(header)?.[1]) || undefined;
  const detectors = new Set(header.match(/\b[HLVKG]1\b/g));
  return {
    detector:
      /strain for .* for ([A-Z]\d)\b/i.exec(header)?.[1] ?? (detectors.size === 1 ? [...detectors][0] : undefined),
    rateHz:
      number(/\b(\d{1,9}(?:\.\d+)?) samples per second/i) ??
      number(/\b(?:sampl(?:e|ing)[ _]?(?:rate|frequency)|fs)\s*[:=]\s*(\d{3,5}(?:\.\d+)?)(?![\d.,])/i),
    startGps:
      number(/starting GPS (\d+(?:\.\d+)?)/i) ??
      number(/\b(?:t0|gps[ _]?start|start[ _]?(?:gps|time))\s*[:=]\s*(\d{9,10}(?:\.\d+)?)(?![\d.,])/i),
    seconds: number(/starting GPS \S+ duration (\d+(?:\.\d+)?)/i),
  };
}

/** One pass over the whole file: a lost line would shift every later sample, and only the count shows it. */
async function readThrough(path: string) {
  const times = new TimeColumn();
  let first: { header: string[]; columns: Columns; sample: number; mostSamples: number } | undefined;
  let length = 0;
  const { bytes } = identify(path);
  for await (const { header, columns, strain, times: block } of textRows(path, bytes)) {
    const isStated = () => factsFromHeader(header).seconds ?? factsFromName(path).seconds;
    first ??= {
      header,
      columns,
      sample: strain[0]!,
      mostSamples: isStated() ? MAX_TEXT_SAMPLES : maxUnstatedSamples(bytes),
    };
    length += strain.length;
    checkLimit(length, first.mostSamples, "its count of samples");
    times.add(block);
  }
  if (!first || length < 2) throw new InputError("it holds no column of numbers.");
  return { ...first, length, timed: times.facts() };
}

async function describe(path: string, hints: SourceHints): Promise<StrainSource[]> {
  const { header, columns, sample, length: rows, timed } = await readThrough(path);
  const said = factsFromHeader(header);
  const isSeveral = columns.strains.length > 1;
  return columns.strains.map(({ detector }) => {
    const inside = {
      detector: detector ?? said.detector,
      startGps: timed.startGps! >= EARLIEST_GPS ? timed.startGps : said.startGps,
      rateHz: timed.rateHz ?? said.rateHz,
    };
    const facts = settleFacts(path, rows, inside, hints);
    const { startGps, rateHz } = facts;
    checkLimit(rateHz, MAX_RATE_HZ, "its rate in Hz");
    // pandas heads a lone column with 0, which only the count tells from a sample.
    const isUnderZero = columns.count === 1 && header.length === 0 && sample === 0 && rows % rateHz === 1;
    const length = rows - Number(isUnderZero);
    const isRateOverruled = facts.flagUses?.some(
      ({ fact, outcome }) => fact === "rateHz" && outcome === "beat the name",
    );
    const seconds = said.seconds ?? (timed.rateHz || isRateOverruled ? undefined : factsFromName(path).seconds);
    // A name rounds a fractional span outwards.
    if (seconds) checkLength(length, rateHz, seconds, said.seconds || Number.isInteger(startGps) ? 0.5 : 2 * rateHz);
    const channel = isSeveral ? detector! : isUnderZero ? UNDER_A_ZERO : ONLY_COLUMN;
    return {
      ...facts,
      endGps: startGps + length / rateHz,
      path,
      format: "text",
      channel,
      failures: [],
      simulation: null,
    };
  });
}

async function read({ path, channel }: StrainSource, first: number, samples: Float64Array): Promise<void> {
  const { bytes, key } = identify(path);
  async function* blocks() {
    for await (const rows of textRows(path, bytes, channel)) yield new Float64Array(rows.strain);
  }
  await readSlice(`${key} ${channel}`, blocks, first + Number(channel === UNDER_A_ZERO), samples);
}

export const textFormat: StrainFormat = {
  name: "text",
  // Folders hold notes, lists and noise curves as text too, so only a conventional name counts.
  fileName: /^(?!.*(VETO|SEG|ASD|PSD|CAT\d|TRIG))[A-Z]+\d?-.+-\d{9,10}-\d+\.(txt|dat|csv|tsv|asc)(\.gz)?$/i,
  describe: (path, hints) => describe(path, hints).catch(throwAsInputError),
  read: (source, first, samples) => read(source, first, samples).catch(throwAsInputError),
};
