// Finds the one-dimensional series in an HDF5 file of any layout, and what the file says of each.
import type { Dataset, Group } from "h5wasm/node";
import { detectorsIn } from "../file-name.ts";
import { EARLIEST_GPS, type Facts, rateOfStep } from "../source-facts.ts";
import { TimeColumn } from "../time-column.ts";
import {
  allDatasets,
  attribute,
  datasetAt,
  FLOAT_CLASS,
  INTEGER_CLASS,
  lastName,
  objectAt,
  parentPath,
  plainName,
} from "./objects.ts";
import type { H5File } from "./open.ts";

const STARTS = [
  "Xstart",
  "x0",
  "t0",
  "start_time",
  "epoch",
  "gps_start",
  "start_gps",
  "gps_start_time",
  "t_start",
  "start",
];
const STEPS = ["Xspacing", "dx", "dt", "delta_t"];
const RATES = ["fs", "sample_rate", "sampling_rate", "sampling_frequency", "sample_frequency", "srate", "rate"];
/** The last two are the index of a pandas series and of its table. */
const TIMES = ["time", "times", "t", "gps", "gpstime", "gpstimes", "timearray", "sampletimes", "index", "axis1"];
const MOST_COLUMNS = 16;
const BLOCK_ROWS = 2 ** 20;

/** A dataset, or one column of a table. `label` is all that names it, for telling what it is. */
export type Series = { dataset: Dataset; column?: number; heading: string; label: string; length: number };

export const channelOf = ({ dataset, column }: Series) => dataset.path + (column === undefined ? "" : `[${column}]`);

export function placeOf(channel: string): { path: string; column?: number } {
  const [, path, column] = /^(.*)\[(\d+)\]$/s.exec(channel) ?? [];
  return path ? { path, column: Number(column) } : { path: channel };
}

export function seriesOf(file: H5File, dataset: Dataset): Series[] {
  const [length = 0, columns, more] = dataset.shape ?? [];
  const names = [dataset.path.slice(1), attribute(dataset, "channel"), attribute(dataset, "name")];
  const label = [...new Set(names.filter((name) => typeof name === "string" && name))].join("/");
  if (columns === undefined) return length > 1 ? [{ dataset, heading: lastName(dataset.path), label, length }] : [];
  if (more !== undefined || columns > MOST_COLUMNS || length <= columns) return [];
  const items = datasetAt(file, dataset.path.replace(/_values$/, "_items"));
  const headings = items?.shape?.join() === String(columns) ? (items.json_value as unknown[]) : [];
  return Array.from({ length: columns }, (_, column) => {
    const named = headings[column];
    const heading = typeof named === "string" ? named : columns === 2 && column === 0 ? "time" : "";
    return { dataset, column, heading, label: heading ? `${label}/${heading}` : label, length };
  });
}

export const isTimes = ({ heading }: Series) => TIMES.includes(plainName(heading));

export const isSpectrum = ({ dataset }: Series) =>
  attribute(dataset, "xunit") === "Hz" || attribute(dataset, "delta_f", "df") !== undefined;

export function allSeries(file: H5File): Series[] {
  return allDatasets(file)
    .filter(({ metadata }) => metadata.type === FLOAT_CLASS || metadata.type === INTEGER_CLASS)
    .flatMap((dataset) => seriesOf(file, dataset));
}

/** An attribute of the dataset, or of a group above it, or a single value that lies in such a group: the nearest. */
function nearest(
  file: H5File,
  dataset: Dataset,
  names: readonly string[],
): { name: string; value: unknown } | undefined {
  const holders: (Dataset | Group | undefined)[] = [dataset];
  for (let { path } = dataset; path; path = parentPath(path)) holders.push(objectAt(file, parentPath(path)));
  for (const holder of [...holders, objectAt(file, "/meta")]) {
    if (!holder) continue;
    const members = new Map("keys" in holder ? holder.keys().map((key) => [plainName(key), key]) : []);
    const attributes = new Set(Object.keys(holder.attrs).map(plainName));
    for (const name of names) {
      if (attributes.has(plainName(name))) return { name, value: attribute(holder, name) };
      const key = members.get(plainName(name));
      const member = key === undefined ? undefined : datasetAt(file, `${holder.path}/${key}`);
      if (member?.metadata.total_size === 1) return { name, value: [member.json_value].flat()[0] };
    }
  }
  return undefined;
}

const positive = (value: unknown) => (Number(value) > 0 && Number.isFinite(Number(value)) ? Number(value) : undefined);

export function statedRate(file: H5File, { dataset }: Series): number | undefined {
  const found = nearest(file, dataset, [...STEPS, ...RATES]);
  const value = positive(found?.value);
  return value && (STEPS.includes(found!.name) ? rateOfStep(value) : value);
}

export function detectorOfSeries(file: H5File, { dataset, label }: Series): string | undefined {
  const said = String(nearest(file, dataset, ["detector", "ifo", "channel"])?.value ?? "");
  const texts = [String(datasetAt(file, "/meta/Detector")?.json_value ?? ""), label, said];
  const named = (text: string) => /(?:^|\/)([A-Z]\d)(?:$|[:/_-])/.exec(text.trim())?.[1];
  const isOne = (text: string) => detectorsIn(text).length <= 1;
  return texts
    .map((text) => (text === said && !isOne(text) ? undefined : (named(text) ?? detectorsIn(text)[0])))
    .find(Boolean);
}

/** The times that lie beside a series, or else above it. Those that only count its rows come last. */
export function timesOf(series: Series, all: readonly Series[]): Series | undefined {
  const isAbove = ({ dataset }: Series) => series.dataset.path.startsWith(`${parentPath(dataset.path)}/`);
  const worth = ({ dataset }: Series) =>
    1000 * Number(dataset.metadata.type === FLOAT_CLASS) + parentPath(dataset.path).length;
  return all
    .filter((other) => other.length === series.length && isTimes(other) && isAbove(other))
    .sort((a, b) => worth(b) - worth(a))[0];
}

function factsOfTimes({ dataset, column, length }: Series): Partial<Facts> {
  const times = new TimeColumn();
  for (let first = 0; first < length; first += BLOCK_ROWS) {
    const rows: [number, number] = [first, Math.min(length, first + BLOCK_ROWS)];
    const block = dataset.slice(column === undefined ? [rows] : [rows, [column, column + 1]]);
    times.add(Float64Array.from(block as ArrayLike<number | bigint>, Number));
  }
  return times.facts();
}

export function factsOfSeries(file: H5File, series: Series, times: Series | undefined): Partial<Facts> {
  const rateHz = statedRate(file, series);
  // A dataset that is named by a GPS time starts then, whatever the file as a whole says.
  const named = /(?:^|\/)(\d{9,10}(?:\.\d+)?)(?:$|\/)/.exec(series.dataset.path)?.[1];
  const own = attribute(series.dataset, ...STARTS);
  const stated = positive(own ?? named ?? nearest(file, series.dataset, STARTS)?.value);
  const startGps = stated && stated >= EARLIEST_GPS ? stated : undefined;
  const timed = times && !(rateHz && startGps) ? factsOfTimes(times) : {};
  return {
    detector: detectorOfSeries(file, series),
    startGps: startGps ?? timed.startGps,
    rateHz: rateHz ?? timed.rateHz,
  };
}
