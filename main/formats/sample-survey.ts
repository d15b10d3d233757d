import type { Levels } from "../../core/signal/filter-edges.ts";
import type { SharedNoise } from "../../core/signal/shared-noise.ts";
import type { SpectrumVerdict } from "../../core/signal/spectrum-verdict.ts";
import type { Span } from "../../core/time/segments.ts";

/** A stretch in which another detector's file holds this one's noise. It holds only while that file is in use too. */
export type Copy = Span &
  SharedNoise & {
    other: { path: string; detector: string; modifiedMs: number };
    isIdentical: boolean;
    spectrum: Levels;
  };

/** What a look at some of a source's samples showed. The verdict is null if too few of them were good. */
export type SampleSurvey = { verdict: SpectrumVerdict | null; copies: Copy[] };
