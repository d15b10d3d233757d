import { InputError } from "../../../core/input-error.ts";
import { coalesce, totalSeconds } from "../../../core/time/segments.ts";
import { isAuxiliary, isNamedStrain, notStrain } from "../channel-names.ts";
import { ChannelChoice } from "../missing-facts.ts";
import { EARLIEST_GPS, type Facts, settleFacts } from "../source-facts.ts";
import type { SourceHints, StrainSource } from "../strain-source.ts";
import { maskFailures } from "./masks.ts";
import { allDatasets, attribute, datasetAt, FLOAT_CLASS } from "./objects.ts";
import { type H5File, withHdf5 } from "./open.ts";
import { isSegmentTable } from "./segment-tables.ts";
import {
  allSeries,
  channelOf,
  detectorOfSeries,
  factsOfSeries,
  isSpectrum,
  isTimes,
  type Series,
  seriesOf,
  statedRate,
  timesOf,
} from "./series.ts";

const GWOSC_STRAIN = "/strain/Strain";
const MOST_LISTED = 12;
const NOT_SAMPLES = /(?<![a-z])(psds?|asds?|freq\w*|mask|injections?|snr)(?![a-z])/i;

export const IS_SPECTRUM = "it is a spectrum or a frequency series. A search needs the strain against time.";
export const IS_SEGMENT_LIST = "it is a list of segments, not strain. Give it with --veto or --segments.";

const nameOf = (series: Series) => channelOf(series).slice(1);

function whyNoStrain(file: H5File, all: readonly Series[]): string {
  const datasets = allDatasets(file);
  if (datasets.some(isSegmentTable)) return IS_SEGMENT_LIST;
  if (all.some(isSpectrum) || datasets.some((set) => attribute(set, "delta_f", "df") !== undefined)) {
    return IS_SPECTRUM;
  }
  const held = datasets.slice(0, MOST_LISTED).map(({ path, shape }) => `${path.slice(1)} (${shape?.join(" × ") || 1})`);
  return `it holds no strain: neither ${GWOSC_STRAIN} nor a series of floating-point numbers against time. It holds ${held.join(", ") || "nothing"}.`;
}

/** Those that the user names; else those named as strain; else those with a rate or times; else any. */
function strainSeries(file: H5File, all: readonly Series[], hints: SourceHints): Series[] {
  const floats = all.filter((one) => one.dataset.metadata.type === FLOAT_CLASS && !isTimes(one) && !isSpectrum(one));
  const asked = [hints.channel ?? "", ...(hints.channel?.split(",") ?? [])].map((name) =>
    name.trim().replace(/^\//, ""),
  );
  const chosen = floats.filter((one) =>
    [nameOf(one), one.heading, one.heading.replace(/^[A-Z]\d:/, "")].some((name) => name && asked.includes(name)),
  );
  if (chosen.length > 0) return chosen;
  const possible = floats.filter((one) => !isAuxiliary(one.label) && !NOT_SAMPLES.test(one.heading));
  const tests = [
    (one: Series) => isNamedStrain(one.label),
    (one: Series) => statedRate(file, one) || timesOf(one, all),
    (one: Series) => hints.rateHz || possible.length === 1 || detectorOfSeries(file, one),
  ];
  for (const test of tests) {
    const found = possible.filter(test);
    if (found.length > 0) return found;
  }
  const auxiliary = floats.filter((one) => isAuxiliary(one.label)).map(nameOf);
  if (auxiliary.length > 0) throw new ChannelChoice(notStrain(auxiliary), auxiliary);
  throw new InputError(whyNoStrain(file, all));
}

/** Several series of one detector are stretches of its time, if each says its own and no two share any. */
function areStretches(found: readonly { series: Series; inside: Partial<Facts> }[], hints: SourceHints): boolean {
  const spans = found.map(({ series, inside: { startGps = 0, rateHz = hints.rateHz ?? Number.NaN } }) => ({
    startGps,
    endGps: startGps + series.length / rateHz,
  }));
  return (
    spans.every(({ startGps }) => startGps >= EARLIEST_GPS) &&
    new Set(spans.map(({ startGps }) => startGps)).size === spans.length &&
    // Neighbours may be padded into each other.
    totalSeconds(coalesce(spans)) > 0.6 * totalSeconds(spans)
  );
}

export function describeHdf5(path: string, hints: SourceHints): Promise<StrainSource[]> {
  return withHdf5(path, (file) => {
    const gwosc = datasetAt(file, GWOSC_STRAIN);
    if (gwosc && (gwosc.shape?.length !== 1 || gwosc.metadata.type !== FLOAT_CLASS)) {
      throw new InputError(`${gwosc.path} is not a one-dimensional series of floating-point numbers.`);
    }
    const all = gwosc ? seriesOf(file, gwosc) : allSeries(file);
    if (gwosc && all.length === 0) throw new InputError("it holds no samples.");
    const found = (gwosc ? all : strainSeries(file, all, hints)).map((series) => ({
      series,
      inside: factsOfSeries(file, series, timesOf(series, all)),
    }));
    for (const own of Map.groupBy(found, ({ inside }) => inside.detector).values()) {
      if (own.length === 1 || areStretches(own, hints)) continue;
      const names = found.map(({ series }) => nameOf(series));
      throw new ChannelChoice(
        `it holds several series (${names.slice(0, MOST_LISTED).join(", ")}). Say which is the strain with --channel.`,
        names,
      );
    }
    const simulation = attribute(file, "flybySimulation");
    return found.map(({ series, inside }) => {
      const facts = settleFacts(path, series.length, inside, hints);
      return {
        ...facts,
        path,
        format: "HDF5",
        channel: channelOf(series),
        endGps: facts.startGps + series.length / facts.rateHz,
        failures: maskFailures(file, facts.startGps),
        simulation: typeof simulation === "string" ? simulation : null,
      };
    });
  });
}
