import type { ArchitectureName } from "./architecture.ts";

export type RetrainingSettings = {
  architecture: ArchitectureName;
  epochs: number;
  learningRate: number;
  /** How many slide triggers or injections one label outweighs. */
  labelWeight: number;
  /** A run with fewer injections gets a set of this many. */
  injections: number;
  /** The most slide triggers, and the most injections, that each fold learns from. */
  mostExamples: number;
  seed: number;
};

export const RETRAINING_LIMITS = { epochs: 1000, labelWeight: 1000, mostExamples: 100_000 };

const SHARED = { architecture: "overlay", labelWeight: 5, seed: 1 } as const;

/** Few, small steps: the run shows only part of what the parent has learned to reject. */
export const FINE_TUNING: RetrainingSettings = {
  ...SHARED,
  epochs: 4,
  learningRate: 0.0003,
  injections: 1000,
  mostExamples: 1500,
};

/** The paper's epochs and learning rate. */
export const FROM_SCRATCH: RetrainingSettings = {
  ...SHARED,
  epochs: 12,
  learningRate: 0.001,
  injections: 4000,
  mostExamples: 10_000,
};
