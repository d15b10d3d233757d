import { detectorsOf } from "../../../core/detector/network.ts";
import { engineOf } from "../../../core/search/engines.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { secondsOf } from "../../../core/time/segments.ts";
import type { Pool } from "../pool/pool.ts";
import type { ChunkTask, SearchPlan } from "../strain/search-plan.ts";

/** The chunks whose spectra say most come first: both LIGO detectors, then the most data. */
function worthOf({ chunk }: ChunkTask): number {
  const ligo = detectorsOf(chunk.network).filter((detector) => detector !== "V1");
  return 1000 * ligo.length + Math.floor(secondsOf(chunk.data));
}

/** The settings, with what their engine prepares from the plan's noise; null if no chunk has any. */
export async function prepareEngine(
  settings: SearchSettings,
  plan: SearchPlan,
  pool: Pool,
): Promise<SearchSettings | null> {
  if (!engineOf(settings.engine).prepare) return settings;
  // From the middle outwards: a detector has seldom settled as a segment starts.
  const middle = plan.tasks.length / 2;
  const order = [...plan.tasks.keys()].sort(
    (a, b) => worthOf(plan.tasks[b]!) - worthOf(plan.tasks[a]!) || Math.abs(a - middle) - Math.abs(b - middle),
  );
  for (const index of order) {
    const prepared = await pool.run("prepareOnChunk", { task: plan.tasks[index]!, settings });
    if (prepared) return prepared;
  }
  return null;
}
