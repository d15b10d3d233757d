import { closeSync, openSync, writeFileSync } from "node:fs";
import { detectorsOf } from "../../../core/detector/network.ts";
import { InputError } from "../../../core/input-error.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import { Pool } from "../pool/pool.ts";
import type { SearchPlan } from "../strain/search-plan.ts";

/** Writes D, r and the lag in columns of every zero-lag window. No run keeps these, so it is a pass of its own. */
export async function writeWindows(
  path: string,
  plan: SearchPlan,
  settings: SearchSettings,
  threads?: number,
): Promise<void> {
  const correlated = new Set(plan.segments.flatMap((segment) => detectorsOf(segment.network).slice(1)));
  const columns = (["H1", "V1"] as const).filter((detector) => correlated.has(detector));
  const inputs = plan.tasks.map((task) => ({ task, settings: { ...settings, slides: 0 }, listWindows: true }));
  const pool = new Pool(threads);
  let file: number | undefined;
  try {
    file = openSync(path, "w");
    writeFileSync(file, `${["window", "D", ...columns.flatMap((detector) => [`r${detector}`, `lag${detector}`])]}\n`);
    for await (const { searches } of pool.inOrder("search", inputs)) {
      const rows = searches.flatMap((search) => search.windows).sort((a, b) => a.window - b.window);
      const lines = rows.map(({ window, statistic, correlations }) => {
        const cells = columns.flatMap((detector) => [
          correlations[detector]?.r.toFixed(4),
          correlations[detector]?.lagColumns,
        ]);
        return `${[window, statistic.toFixed(4), ...cells]}\n`;
      });
      writeFileSync(file, lines.join(""));
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? new InputError(`${path}: ${fileErrorCause(error)}`) : error;
  } finally {
    if (file !== undefined) closeSync(file);
    await pool.close();
  }
}
