import type { ModelInfo, RollBack } from "../../main/api/model/types.ts";

export const titleOf = (modelId: number | null) => (modelId === null ? "No model" : `Model ${modelId}`);

/** Each model below its parent, with the number of its ancestors. */
export function inLineage(models: readonly ModelInfo[]): { model: ModelInfo; depth: number }[] {
  const below = (parentId: number | null, depth: number): ReturnType<typeof inLineage> =>
    models
      .filter((model) => model.parentId === parentId)
      .flatMap((model) => [{ model, depth }, ...below(model.id, depth + 1)]);
  return below(null, 0);
}

/** What a model is compared with at first: its parent, else the bundled model, else no model. */
export function usualRival(model: ModelInfo, models: readonly ModelInfo[]): number | null {
  const others = models.filter(({ id, engine }) => id !== model.id && engine === model.engine);
  const rival = others.find(({ id }) => id === model.parentId) ?? others.findLast(({ origin }) => origin === "bundled");
  return rival?.id ?? null;
}

export function describeRollBack({ engine, toModelId, run }: RollBack): string {
  const ranker = (id: number | null) => (id === null ? "the search's own statistic" : `model ${id}`);
  const ofRun = run ? `, and run ${run.id} by ${ranker(run.modelId)}` : "";
  return `New ${engine} searches will be ranked by ${ranker(toModelId)}${ofRun}. No model or score is deleted.`;
}
