import { type MergerTest, testMerger } from "../../../core/inference/merger-test.ts";
import type { TriggerEvidence } from "../../../core/search/search-chunk.ts";

/** A worker's job: the merger test of one candidate. */
export function testCandidate({ evidence, gps }: { evidence: TriggerEvidence; gps: number }): MergerTest | null {
  return testMerger(evidence, gps);
}
