import type { MergerTest } from "../../../core/inference/merger-test.ts";
import { evidenceOf } from "../../store/evidence.ts";
import { mergerTestsOf, mergerTestWriter } from "../../store/merger-tests.ts";
import { inTransaction, type Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import { defaultThreads, Pool } from "../pool/pool.ts";

/** A thread takes as long to make its banks as to test this many. */
const TESTS_PER_THREAD = 40;
const TESTS_PER_COMMIT = 50;

type Options = Partial<JobControls> & { pool?: Pool };

/** By trigger id: the merger tests of these candidates. Those not yet in the workspace are made from their evidence. */
export async function mergerTests(
  db: Workspace,
  candidates: readonly { id: number; gps: number }[],
  { signal, report, pool: given }: Options = {},
): Promise<Map<number, MergerTest | null>> {
  const tests = mergerTestsOf(
    db,
    candidates.map(({ id }) => id),
  );
  const left = candidates.filter(({ id }) => !tests.has(id));
  if (left.length === 0) return tests;
  function* inputs() {
    for (const { id, gps } of left) yield { evidence: evidenceOf(db, id), gps };
  }
  const pool = given ?? new Pool(Math.min(defaultThreads(), Math.ceil(left.length / TESTS_PER_THREAD)));
  try {
    const write = mergerTestWriter(db);
    let [done, kept] = [0, 0];
    for await (const test of pool.inOrder("testCandidate", inputs())) {
      signal?.throwIfAborted();
      tests.set(left[done++]!.id, test);
      report?.({ done, total: left.length });
      if (done % TESTS_PER_COMMIT !== 0 && done < left.length) continue;
      inTransaction(db, () => {
        for (const { id } of left.slice(kept, done)) write(id, tests.get(id)!);
      });
      kept = done;
    }
  } finally {
    if (!given) await pool.close();
  }
  return tests;
}
