import type { StrainFormat } from "../strain-source.ts";
import { describeHdf5 } from "./describe.ts";
import { readChunks, readThroughLibrary } from "./read.ts";

/** GWOSC's layout, the older LOSC one, and time series as gwpy, PyCBC, pandas or a script writes them. */
export const hdf5: StrainFormat = {
  name: "HDF5",
  fileName: /\.(hdf5|hdf|h5)$/i,
  magic: "\x89HDF\r\n",
  describe: describeHdf5,
  async read(source, first, samples) {
    if (!readChunks(source, first, samples)) await readThroughLibrary(source, first, samples);
  },
};
