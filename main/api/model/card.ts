import * as z from "zod";
import { ROLES, type Role } from "../../../core/classifier/training-set.ts";
import type { ModelInfo } from "./types.ts";

const count = z.number().min(0);
const optional = z.number().optional();
const history = z
  .array(
    z.object({ epoch: count, loss: count, accuracy: count, validationLoss: optional, validationAccuracy: optional }),
  )
  .max(1000);
const text = z.string().nullable().catch(null);

/** A card may come from anyone: what is not as Flyby writes it is passed over. */
const cardSchema = z.object({
  description: text,
  backend: text,
  history: history.catch([]),
  folds: z
    .array(z.object({ examples: z.record(z.enum(ROLES), count), history }))
    .max(2)
    .catch([]),
  labelsBy: z.record(z.string(), count).catch({}),
  guardedLabels: count.catch(0),
});

type CardFacts = Pick<ModelInfo, "description" | "backend" | "histories" | "examples" | "labelsBy">;

export function readCard(card: unknown): CardFacts & { guardedLabels: number } {
  const { history, folds, ...facts } = cardSchema.safeParse(card).data ?? cardSchema.parse({});
  if (folds.length === 0) return { ...facts, histories: history.length > 0 ? [history] : [], examples: null };
  const totals = ROLES.map((role) => [role, folds.reduce((sum, fold) => sum + fold.examples[role], 0)]);
  return {
    ...facts,
    histories: folds.map((fold) => fold.history),
    examples: Object.fromEntries(totals) as Record<Role, number>,
  };
}
