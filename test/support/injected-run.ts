import { join } from "node:path";
import { DEFAULT_SETTINGS, type SearchSettings } from "../../core/search/settings.ts";
import { finishSearch, type SearchOrder, startSearch } from "../../main/api/runs/search.ts";
import type { Session } from "../../main/api/session.ts";
import { simulate } from "../../main/jobs/simulation/simulate.ts";

/** Gaussian O2 noise in three detectors, at the lowest rate that is searched. Gives its folder. */
export async function quietStrain(parent: string, seconds: number): Promise<string> {
  const folder = join(parent, "strain");
  await simulate(folder, { seed: 4, seconds, rateHz: 1024, drift: 0, perHour: {} });
  return folder;
}

/** A finished run. Its threshold is low enough to give a few slides a background. */
export async function searched(
  session: Session,
  folder: string,
  settings: Partial<SearchSettings> = {},
  order: Partial<SearchOrder> = {},
): Promise<number> {
  const started = await startSearch(session, {
    paths: [folder],
    settings: { ...DEFAULT_SETTINGS, slides: 10, threshold: 0.22, ...settings },
    threads: 1,
    ...order,
  });
  await finishSearch(session, started);
  return started.runId;
}
