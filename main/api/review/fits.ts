import { InputError } from "../../../core/input-error.ts";
import type { DetectorFits } from "../../../core/review/rival-fits.ts";
import { columnGps } from "../../../core/signal/grid.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { matchedTemplate } from "./engine-figures.ts";
import { subjectEvidence } from "./evidence.ts";
import { requireSubject } from "./subjects.ts";
import { inTurn, onWorker } from "./worker.ts";

/** The template that found a trigger, and its rivals, fitted to each detector's strain. */
export async function subjectFits(
  db: Workspace,
  run: StoredRun,
  key: string,
  signal?: AbortSignal,
): Promise<DetectorFits[]> {
  const { gps, trigger } = requireSubject(db, run, key);
  const matched = trigger && matchedTemplate(db, run, trigger.id);
  if (!matched) throw new InputError("No template found this, so there is none to draw.");
  const evidence = await subjectEvidence(db, run, key, signal);
  const lags = Object.entries(trigger.correlations).map(([detector, { lagColumns = 0 }]) => [
    detector,
    columnGps(lagColumns),
  ]);
  const task = {
    evidence,
    gps,
    lagSeconds: Object.fromEntries(lags),
    bank: matched.bank,
    template: matched.match.template,
  };
  return inTurn(signal, () => onWorker((pool) => pool.run("fitRivals", task)));
}
