import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { isDetector } from "../../../core/detector/network.ts";
import { isInputError } from "../../../core/input-error.ts";
import { COMPARED_SECONDS, sharedNoise } from "../../../core/signal/shared-noise.ts";
import { judgeSpectrum, type SpectrumVerdict, spectrumToShow } from "../../../core/signal/spectrum-verdict.ts";
import { type Strain, sliceStrain } from "../../../core/signal/strain.ts";
import { clip, intersect, overlaps, type Span, secondsOf, subtract } from "../../../core/time/segments.ts";
import { readStrain } from "../../formats/read-strain.ts";
import { recent } from "../../formats/sample-stream.ts";
import type { Copy } from "../../formats/sample-survey.ts";
import type { StrainFile } from "../../formats/strain-files.ts";
import { inTimeOrder, MEETING_SECONDS, seriesKey } from "./series.ts";

/** Five segments of a spectrum. */
const LEAST_SECONDS = 12;
/** Past this many files of a series, the short ones share a look with their neighbours. */
const MOST_LOOKS_AT_EVERY_FILE = 256;
const SHARED_LOOK_SECONDS = 1024;
/** Places that are tried, until one has good samples. */
const MOST_TRIES = 16;
const KEPT_READS = 8;

/** Files that follow one another, and are judged by one look. `present` is where no mask denies that there is data. */
type Block = Span & { files: StrainFile[]; present: Span[]; verdict: SpectrumVerdict | null; copies: Copy[] };

/** The files are in order of time. */
function blocksOf(series: readonly StrainFile[]): Block[] {
  const leastSeconds = series.length > MOST_LOOKS_AT_EVERY_FILE ? SHARED_LOOK_SECONDS : LEAST_SECONDS + 4;
  const groups: StrainFile[][] = [];
  for (const [i, file] of series.entries()) {
    const last = groups.at(-1) ?? [];
    const meets = Math.abs(file.startGps - (last.at(-1)?.endGps ?? -1)) < MEETING_SECONDS;
    const isShort = meets && file.startGps - last[0]!.startGps < leastSeconds;
    if (isShort || (meets && secondsOf(file) < LEAST_SECONDS && series[i + 1]?.startGps !== file.endGps))
      last.push(file);
    else groups.push([file]);
  }
  return groups.map((files) => {
    const span = { startGps: files[0]!.startGps, endGps: files.at(-1)!.endGps };
    const absent = files.flatMap((file) => file.failures.filter(({ flag }) => flag === "DATA"));
    return { ...span, files, present: subtract([span], absent), verdict: null, copies: [] };
  });
}

/** The first comes first, since frames and text are decoded from their start. */
function placesIn(spans: readonly Span[]): Span[] {
  const places = spans.flatMap((span) =>
    Array.from({ length: Math.ceil(secondsOf(span) / COMPARED_SECONDS) }, (_, i) => {
      const endGps = Math.min(span.endGps, span.startGps + (i + 1) * COMPARED_SECONDS);
      return { startGps: Math.max(span.startGps, endGps - COMPARED_SECONDS), endGps };
    }),
  );
  const long = places.filter((place) => secondsOf(place) >= LEAST_SECONDS);
  return long.filter((_, i) => i % Math.ceil(long.length / MOST_TRIES) === 0);
}

/** The blocks' samples at the first place where all are good for long enough. */
async function lookAt(blocks: readonly Block[], reads: Map<string, ReturnType<typeof readStrain>>) {
  const shared = blocks.map((block) => block.present).reduce(intersect);
  for (const place of placesIn(shared)) {
    const read = [];
    for (const { files } of blocks) {
      const key = JSON.stringify([files[0]!.path, files[0]!.channel, place]);
      read.push(await recent(reads, KEPT_READS, key, () => readStrain(files, place)));
    }
    const flaws = read.flatMap((one) => one.flaws);
    const [good] = subtract([place], flaws).sort((a, b) => secondsOf(b) - secondsOf(a));
    if (good && secondsOf(good) >= LEAST_SECONDS) return read.map(({ strain }) => sliceStrain(strain, good));
  }
  return null;
}

function noteCopy(blocks: readonly [Block, Block], strains: readonly Strain[]): void {
  const [a, b] = strains.map((strain, i) => ({ ...strain, band: blocks[i]!.verdict?.band ?? undefined }));
  const shared = sharedNoise(a!, b!);
  if (!shared) return;
  const isIdentical = a!.samples.every((value, i) => value === b!.samples[i]);
  blocks.forEach((block, i) => {
    const spectrum = spectrumToShow(strains[i]!);
    for (const { path, detector, modifiedMs, ...file } of blocks[1 - i]!.files) {
      if (!overlaps(file, block)) continue;
      const lagSeconds = i === 0 ? shared.lagSeconds : -shared.lagSeconds;
      const other = { path, detector, modifiedMs };
      block.copies.push({ ...clip(file, block), ...shared, lagSeconds, other, isIdentical, spectrum });
    }
  });
}

/**
 * Looks at up to 32 s of each file: at its spectrum, and at whether another detector's file holds the same noise.
 * A file that cannot be read gets no verdict; whoever reads it next says why.
 */
export async function surveyFiles<File extends StrainFile>(given: readonly File[]): Promise<File[]> {
  const files = given.map((file) => ({ ...file, survey: { verdict: null, copies: [] } }));
  const searched = inTimeOrder(files.filter((file) => isDetector(file.detector)));
  const series = Map.groupBy(searched, (file) => `${file.detector} ${dirname(file.path)} ${seriesKey(file)}`);
  const blocks = [...series.values()].flatMap(blocksOf).sort((a, b) => a.startGps - b.startGps);
  const reads = new Map<string, ReturnType<typeof readStrain>>();
  let open: Block[] = [];
  for (const block of blocks) {
    const { detector, simulation } = block.files[0]!;
    open = open.filter((earlier) => overlaps(earlier, block));
    try {
      const [strain] = (await lookAt([block], reads)) ?? [];
      if (!strain) continue;
      block.verdict = judgeSpectrum(strain, simulation !== null);
      for (const earlier of open.filter(({ files: [file] }) => file!.detector !== detector)) {
        const strains = await lookAt([earlier, block], reads);
        if (strains) noteCopy([earlier, block], strains);
      }
      open.push(block);
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
    // Reading seldom waits, and the window's requests must get their turn.
    await setImmediate();
  }
  for (const { files: own, verdict, copies } of blocks) {
    for (const file of own) {
      const within = copies.filter((copy) => overlaps(copy, file));
      file.survey = { verdict, copies: within.map((copy) => ({ ...copy, ...clip(copy, file) })) };
    }
  }
  return files;
}
