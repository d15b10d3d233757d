import { InputError } from "../../../core/input-error.ts";
import { checkLimit, MAX_TABLE_ROWS } from "../limits.ts";
import { attribute, FLOAT_CLASS } from "./objects.ts";
import { withHdf5 } from "./open.ts";
import { allSeries, detectorOfSeries, isSpectrum } from "./series.ts";

/** The points of a frequency series as gwpy or PyCBC writes it: the only one, or that of `detector`. */
export function readSpectrum(path: string, detector?: string): Promise<{ hz: number; value: number }[]> {
  return withHdf5(path, (file) => {
    const all = allSeries(file).filter(
      (series) => isSpectrum(series) && series.column === undefined && series.dataset.metadata.type === FLOAT_CLASS,
    );
    const [series, another] = all.length === 1 ? all : all.filter((one) => detectorOfSeries(file, one) === detector);
    if (all.length > 0 && (!series || another))
      throw new InputError("it holds several curves. Save the one to use by itself.");
    const stepHz = series && Number(attribute(series.dataset, "dx", "delta_f", "df"));
    if (!series || !stepHz)
      throw new InputError("this HDF5 file holds no evenly spaced spectrum. Save the curve as text.");
    checkLimit(series.length, MAX_TABLE_ROWS, "the count of rows");
    const firstHz = Number(attribute(series.dataset, "x0", "f0") ?? 0);
    return (series.dataset.to_array() as number[]).map((value, i) => ({ hz: firstHz + i * stepHz, value }));
  });
}
