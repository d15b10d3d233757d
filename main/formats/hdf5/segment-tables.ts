import type { Dataset } from "h5wasm/node";
import { InputError } from "../../../core/input-error.ts";
import { checkLimit, MAX_TABLE_ROWS } from "../limits.ts";
import { allDatasets, attribute, COMPOUND_CLASS, datasetAt, lastName, objectAt, parentPath } from "./objects.ts";
import { type H5File, withHdf5 } from "./open.ts";

/** Rows by their columns' names, with the name of the flag or list. Only bad time counts as marked: good is gwpy's default. */
export type SegmentTable = { name: string; isGood: false | undefined; rows: unknown[] };

const columnsOf = (dataset: Dataset) => dataset.metadata.compound_type?.members.map((member) => member.name) ?? [];

/** As gwpy writes a list of segments: a table with a column of starts. */
export const isSegmentTable = (dataset: Dataset) =>
  dataset.metadata.type === COMPOUND_CLASS && columnsOf(dataset).some((name) => /start/i.test(name));

function valuesOf(dataset: Dataset): unknown[] {
  checkLimit(dataset.shape?.[0] ?? 0, MAX_TABLE_ROWS, "the count of rows");
  return dataset.shape?.[0] ? (dataset.to_array() as unknown[]) : [];
}

function rowsOf(file: H5File, dataset: Dataset): unknown[] | undefined {
  if (isSegmentTable(dataset)) {
    const names = columnsOf(dataset);
    return valuesOf(dataset).map((row) => Object.fromEntries((row as unknown[]).map((cell, i) => [names[i], cell])));
  }
  if (dataset.shape?.length === 2 && dataset.shape[1] === 2) return valuesOf(dataset);
  // PyCBC keeps the starts and the ends side by side.
  const ends = lastName(dataset.path) === "start" && datasetAt(file, `${parentPath(dataset.path)}/end`);
  if (!ends || dataset.shape?.length !== 1) return undefined;
  const endValues = valuesOf(ends);
  return valuesOf(dataset).map((start, i) => [start, endValues[i]]);
}

/** The lists of an HDF5 file. Of a flag, that is its active time. */
export function readSegmentTables(path: string): Promise<SegmentTable[]> {
  return withHdf5(path, (file) => {
    const tables = allDatasets(file).flatMap((dataset): SegmentTable | [] => {
      const rows = lastName(dataset.path) === "known" ? undefined : rowsOf(file, dataset);
      if (!rows) return [];
      const holder = /^(active|start)$/.test(lastName(dataset.path))
        ? objectAt(file, parentPath(dataset.path))!
        : dataset;
      const isGood = attribute(holder, "isgood");
      return {
        name: String(attribute(holder, "name") ?? holder.path.slice(1)),
        isGood: isGood === undefined || isGood ? undefined : false,
        rows,
      };
    });
    if (tables.length === 0)
      throw new InputError("this HDF5 file holds no flag or list of segments, as gwpy writes them.");
    return tables;
  });
}
