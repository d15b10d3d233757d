import type { EngineOption } from "../engine.ts";

export type CorrelationSettings = {
  /** D that three detectors must pass. */
  threshold: number;
  /** D that two detectors must pass. */
  pairThreshold: number;
  /** The weight of r(L1, H1) in D; r(L1, V1) has the rest. */
  h1Weight: number;
};

export const CORRELATION_DEFAULTS: CorrelationSettings = { threshold: 0.3, pairThreshold: 0.3, h1Weight: 2 / 3 };

/** Below this nearly every window of noise would trigger. */
const LOWEST_THRESHOLD = 0.2;

export const CORRELATION_OPTIONS: EngineOption[] = [
  {
    kind: "number",
    key: "threshold",
    flag: "--threshold <d>",
    help: "D that three detectors must pass",
    label: "Least D, three",
    least: LOWEST_THRESHOLD,
    most: 1,
  },
  {
    kind: "number",
    key: "pairThreshold",
    flag: "--pair-threshold <d>",
    help: "D that two detectors must pass",
    label: "Least D, a pair",
    least: LOWEST_THRESHOLD,
    most: 1,
  },
  {
    kind: "number",
    key: "h1Weight",
    flag: "--h1-weight <a>",
    help: "the weight of r(L1, H1) in D",
    label: "H1's weight in D",
    least: 0,
    most: 1,
    defaultText: "2/3",
  },
];
