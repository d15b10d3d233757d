import type { InjectionSet } from "../../store/injection-sets.ts";
import { injectionsOfSet } from "../../store/injections.ts";
import { type RankedInjections, rankInjections } from "../runs/found-injections.ts";
import { rankingOf } from "../runs/ranking.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { RankedBy } from "../types.ts";

export type RankedSet = RankedInjections & { set: InjectionSet };

export function rankSet(session: Session, set: InjectionSet, by?: RankedBy): RankedSet {
  const db = session.db();
  // One read transaction: the logits and the background must be of the same model.
  const read = () => rankInjections(rankingOf(db, requireRun(session, set.runId), by), injectionsOfSet(db, set.id));
  return { set, ...db.transaction(read)() };
}
