import { basename } from "node:path";
import { InputError, isInputError } from "../../core/input-error.ts";
import type { Skipped } from "../../core/search/coincidence.ts";
import { findFlaws, findJump } from "../../core/signal/flaws.ts";
import { sharedBand } from "../../core/signal/pass-band.ts";
import { type Strain, sliceStrain } from "../../core/signal/strain.ts";
import { clip, intersect, overlaps, type Span, subtract } from "../../core/time/segments.ts";
import { fileErrorCause } from "./file-error.ts";
import { changeOf, type StrainFile } from "./strain-files.ts";
import { formatCalled } from "./strain-formats.ts";

/** After a read fails, it is tried again in pieces this long, so that damage costs only the time about it. */
const RETRY_SECONDS = 4;

/** How the reason for a break in the samples begins, after its detector. */
export const BREAK_WORDS = { padded: "padding (zeros, or one value held)", jump: "the samples jump" };

/** `flaws` are where the samples are not finite, flat, broken off or unreadable, each with its detector, cause and file. */
export type CheckedStrain = { strain: Strain; flaws: Skipped[] };

/** Gives the cause if the samples are damaged. A file that is gone or changed is an error: a later try may work. */
async function tryRead(file: StrainFile, piece: Strain): Promise<string | null> {
  let cause: string | null = null;
  let isDamage = true;
  try {
    await formatCalled(file.format).read(
      file,
      Math.round((piece.startGps - file.startGps) * file.rateHz),
      piece.samples,
    );
  } catch (error) {
    cause = fileErrorCause(error);
    isDamage = isInputError(error);
  }
  const obstacle = changeOf(file) ?? (isDamage ? null : cause);
  if (obstacle) throw new InputError(`${file.path}: ${obstacle}`);
  return cause;
}

/** Reads a span from files of one detector that have one rate and, between them, cover it. */
export async function readStrain(files: readonly StrainFile[], span: Span): Promise<CheckedStrain> {
  const touched = files.filter((file) => overlaps(file, span)).sort((a, b) => a.startGps - b.startGps);
  const { rateHz, startGps: originGps, detector } = touched[0]!;
  // A hundredth of a sample forgives the rounding of GPS times.
  const first = Math.max(0, Math.ceil((span.startGps - originGps) * rateHz - 1e-2));
  const count = Math.floor((span.endGps - originGps) * rateHz + 1e-2) - first;
  const strain: Strain = { startGps: originGps + first / rateHz, rateHz, samples: new Float64Array(count) };
  const band = sharedBand(touched.flatMap((file) => file.survey?.verdict?.band ?? []));
  if (band) strain.band = band;

  const flaws: Skipped[] = [];
  const note = (spans: Span[], reason: string) =>
    flaws.push(...subtract(spans, flaws).map((part) => ({ ...part, reason })));
  const parts = touched.map((file, i) => ({ file, part: subtract([clip(file, span)], touched.slice(0, i))[0] }));
  for (const { file, part } of parts) {
    if (!part || !(await tryRead(file, sliceStrain(strain, part)))) continue;
    for (let startGps = part.startGps; startGps < part.endGps; ) {
      const piece = clip({ startGps, endGps: RETRY_SECONDS * (Math.floor(startGps / RETRY_SECONDS) + 1) }, part);
      const cause = await tryRead(file, sliceStrain(strain, piece));
      if (cause) {
        sliceStrain(strain, piece).samples.fill(Number.NaN);
        note([piece], `${detector}: unreadable in ${basename(file.path)}: ${cause.replace(/\.$/, "")}`);
      }
      startGps = piece.endGps;
    }
  }
  const { notFinite, flat, padded } = findFlaws(strain);
  for (const { file, part } of parts) {
    if (!part) continue;
    note(intersect(notFinite, [part]), `${detector}: NaN or infinite samples in ${basename(file.path)}`);
    note(intersect(flat, [part]), `${detector}: flat data in ${basename(file.path)}`);
    if (file.survey) note(intersect(padded, [part]), `${detector}: ${BREAK_WORDS.padded} in ${basename(file.path)}`);
  }
  const read = parts.filter(({ part }) => part);
  for (const [i, { file, part }] of read.entries()) {
    const jump = i > 0 && file.survey && findJump(strain, part!.startGps);
    if (!jump || flaws.some((flaw) => overlaps(flaw, jump))) continue;
    const names = [read[i - 1]!.file, file].map(({ path }) => basename(path));
    note([jump], `${detector}: ${BREAK_WORDS.jump} where ${names.join(" and ")} meet`);
  }
  return { strain, flaws };
}
