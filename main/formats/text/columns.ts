import { InputError } from "../../../core/input-error.ts";
import { detectorsIn } from "../file-name.ts";

const TIME_HEADING = /^(t|times?|gps|gps[_ ]?times?|times?_(s|gps)|sample_times|seconds)(?![a-z\d_])/i;
const STRAIN_HEADING = /strain|^(h|hoft|values?|data)(?![a-z\d_])/i;
const INDEX_HEADING = /^(|index|unnamed: 0|row|n|i|sample)$/i;

/** The headings that pandas gives columns that have none: 0, 1, …, after an empty one for its index. */
export const NUMBERED_HEADINGS = /^(,0|,?0,1|,?0,1,2)$/;

/** Which of a row's cells hold what. A time of -1 stands for none. Several columns of strain each name a detector. */
export type Columns = { count: number; time: number; strains: { index: number; detector?: string }[] };

function headingsOf(header: readonly string[], count: number): string[] {
  const line = header.findLast((text) => /[a-z]/i.test(text) || NUMBERED_HEADINGS.test(text)) ?? "";
  const plain = line.replace(/^[#%]|"|[([].*?[)\]]/g, "");
  const cells = plain.split(/[,;\t]/.test(plain) ? /[,;\t]/ : " ").map((cell) => cell.trim());
  const named = cells.filter(Boolean);
  // The index has no heading, and a tab or a space before the first one may have been trimmed.
  if (named.length === count - 1 && (cells[0] === "" || count > 2)) return ["", ...named];
  return named.length === count ? named : [];
}

export function columnsOf(header: readonly string[], count: number, lineNumber: number): Columns {
  const headings = headingsOf(header, count);
  if (/^(f|freq\w*|hz)$/i.test(headings.find(Boolean) ?? "")) {
    throw new InputError("it is a spectrum or a frequency series. A search needs the strain against time.");
  }
  const having = (test: (heading: string) => boolean) => headings.flatMap((heading, i) => (test(heading) ? i : []));
  const times = having((heading) => TIME_HEADING.test(heading));
  const hasIndex = count > 1 && INDEX_HEADING.test(headings[0] ?? "none");
  // An index holds the times, or counts the rows and so shows a lost one.
  const time = times.length === 1 ? times[0]! : hasIndex ? 0 : -1;

  const ofDetectors = having((heading) => detectorsIn(heading).length === 1 && !TIME_HEADING.test(heading));
  const strains = ofDetectors.map((index) => ({ index, detector: detectorsIn(headings[index]!)[0] }));
  if (strains.length > 1 && new Set(strains.map(({ detector }) => detector)).size === strains.length) {
    return { count, time, strains };
  }
  const named = having((heading) => STRAIN_HEADING.test(heading)).filter((index) => index !== time);
  const [only, another] = named.length > 0 ? named : ofDetectors;
  if (only !== undefined && another === undefined && time >= 0) {
    return { count, time, strains: [{ index: only, detector: strains.find(({ index }) => index === only)?.detector }] };
  }
  if (count <= 2 + Number(hasIndex)) return { count, time: count - 2, strains: [{ index: count - 1 }] };
  throw new InputError(
    `line ${lineNumber}: found ${count} columns; expected strain, or time and strain, or headings that name those two.`,
  );
}
