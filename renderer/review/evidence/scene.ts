import type { ByDetector } from "../../../core/detector/network.ts";
import type { Strains } from "../../common/api/evidence.ts";

/** What the evidence is drawn from: a subject of Review, or a simulated one. */
export type Scene = {
  key: string;
  gps: number;
  strains: Strains;
  /** Of each detector against the reference, as the search found them. */
  correlations: ByDetector<{ lagSeconds: number; r?: number }>;
};
