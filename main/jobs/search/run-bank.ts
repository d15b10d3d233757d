import { detectorsOf } from "../../../core/detector/network.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { checkPopulation } from "../../../core/simulation/population.ts";
import { secondsOf } from "../../../core/time/segments.ts";
import type { Pool } from "../pool/pool.ts";
import type { ChunkTask, SearchPlan } from "../strain/search-plan.ts";

/** The chunks whose spectra say most come first: both LIGO detectors, then the most data. */
function worthOf({ chunk }: ChunkTask): number {
  const ligo = detectorsOf(chunk.network).filter((detector) => detector !== "V1");
  return 1000 * ligo.length + Math.floor(secondsOf(chunk.data));
}

/** The settings, with a bank for the plan's noise if they are a template run's; null if no chunk has any noise. */
export async function withBank(settings: SearchSettings, plan: SearchPlan, pool: Pool): Promise<SearchSettings | null> {
  if (settings.engine !== "template") return settings;
  checkPopulation(settings.population);
  // From the middle outwards: a detector has seldom settled as a segment starts.
  const middle = plan.tasks.length / 2;
  const order = [...plan.tasks.keys()].sort(
    (a, b) => worthOf(plan.tasks[b]!) - worthOf(plan.tasks[a]!) || Math.abs(a - middle) - Math.abs(b - middle),
  );
  for (const index of order) {
    const bank = await pool.run("bankOfChunk", { task: plan.tasks[index]!, population: settings.population });
    if (bank) return { ...settings, bank };
  }
  return null;
}
