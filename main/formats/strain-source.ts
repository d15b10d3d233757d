import type { Span } from "../../core/time/segments.ts";

/** A stretch that fails a quality flag, by the flag's GWOSC name: "DATA", "BURST_CAT2", "NO_CBC_HW_INJ", … */
export type FlagFailure = Span & { flag: string };

/** One channel of strain in one file, as its header describes it. Plain data: it is stored, and sent to workers. */
export type StrainSource = Span & {
  path: string;
  /** The `name` of the StrainFormat that reads it. */
  format: string;
  /** Where the samples are within the file: an HDF5 dataset's path, a frame channel's name. */
  channel: string;
  /** As the file or its name gives it; not always one that Flyby searches. */
  detector: string;
  rateHz: number;
  failures: FlagFailure[];
  /** Names the simulation that wrote the file; null for real data. */
  simulation: string | null;
  /** Only as a format describes it. `describeFiles` turns these into `notes`, for the user. */
  flagUses?: FlagUse[];
  notes?: string[];
};

export type Fact = "detector" | "startGps" | "rateHz";

/** What became of a fact that the user gave, where the file did not say the same. `other` is what it or its name said. */
export type FlagUse = { fact: Fact; outcome: "needed" | "beat the name" | "unused"; other?: string | number };

/** What the user says of files that do not say it themselves. */
export type SourceHints = { detector?: string; startGps?: number; rateHz?: number; channel?: string };

/** Both methods throw an InputError that gives the cause; the caller adds the file's name. */
export type StrainFormat = {
  name: string;
  /** Files of a folder whose names match are taken for strain. */
  fileName: RegExp;
  /** The first bytes of every such file, as Latin-1. */
  magic?: string;
  describe(path: string, hints: SourceHints): Promise<StrainSource[]>;
  /** Fills `samples` from sample `first` of the source on, without holding the whole file in memory. */
  read(source: StrainSource, first: number, samples: Float64Array): Promise<void>;
};
