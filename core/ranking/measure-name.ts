import { type EngineName, statisticName } from "../search/engines.ts";

/** Names one ranking of one run, in a legend or over a column. */
export function measureName({
  runId,
  engine,
  modelId,
}: {
  runId: number;
  engine: EngineName;
  modelId: number | null;
}): string {
  return `Run ${runId}, ${engine} by ${modelId === null ? statisticName(engine) : `model ${modelId}`}`;
}
