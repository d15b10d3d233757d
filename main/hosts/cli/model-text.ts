import { CANDIDATE_SCORE } from "../../../core/classifier/cross-fit.ts";
import type { Performance } from "../../../core/classifier/performance.ts";
import { describeCut } from "../../../core/ranking/cuts.ts";
import type {
  CandidateToLabel,
  Comparison,
  ModelInfo,
  NetworkComparison,
  RollBack,
  StatedVerdict,
} from "../../api/model/types.ts";
import { duration, table } from "./output.ts";

const nameOf = (id: number | null) => (id === null ? "the statistic" : `model ${id}`);

export function modelTable(models: readonly ModelInfo[]): string {
  return table(
    ["ID", "Name", "Parent", "Architecture", "Search", "Origin", "Added (UTC)", "Active", "Ranks runs"],
    models.map((model) => [
      String(model.id),
      model.name,
      String(model.parentId ?? "–"),
      model.architecture,
      model.engine,
      model.origin,
      model.createdAt.slice(0, 16).replace("T", " "),
      model.isActive ? "yes" : "",
      model.runIds.toReversed().join(", "),
    ]),
  );
}

export function describeModel({ id, name, description, examples, histories, backend }: ModelInfo): string {
  const lines = [`Model ${id}: ${name}`, `  ${description ?? "It has no description."}`];
  if (examples) {
    lines.push(
      `  Labels: ${examples.labelledSignal} for, ${examples.labelledNoise} against. Hard negatives: ${examples.hardNegative}. ` +
        `Other slide triggers: ${examples.slide}. Injections: ${examples.injection}.`,
    );
  }
  for (const [fold, history] of histories.entries()) {
    const last = history.at(-1);
    const heldOut = last?.validationLoss === undefined ? "" : `, ${last.validationLoss.toFixed(3)} held out`;
    if (last)
      lines.push(`  Fold ${fold + 1}, epoch ${last.epoch}, on ${backend}: loss ${last.loss.toFixed(3)}${heldOut}`);
  }
  return lines.join("\n");
}

function describeNetwork({ runId, modelId, againstId }: Comparison, own: NetworkComparison): string {
  const { counts, farPerDay } = own;
  const row = (title: string, cell: (performance: Performance) => number | string | undefined) => [
    title,
    ...[own.against, own.model].map((performance) => String(cell(performance) ?? "–")),
  ];
  const above = ({ accepted }: Performance) => accepted.find(({ score }) => score === CANDIDATE_SCORE);
  const rows = (["background", "labelledNoise", "labelledSignals", "injections"] as const).flatMap((kind, i) => {
    const title = ["slide triggers", "labelled non-signals", "labelled signals", "injections"][i];
    return counts[kind] > 0
      ? [row(`Above ${CANDIDATE_SCORE}, of ${counts[kind]} ${title}`, (performance) => above(performance)?.[kind])]
      : [];
  });
  if (farPerDay !== null && counts.injections > 0)
    rows.push(row(`Injections found at ${describeCut(farPerDay)}`, (it) => it.atFalseAlarmRate?.found));
  rows.push(row("Area under the ROC curve", (it) => it.areaUnderRoc?.toFixed(4)));
  return [
    `Run ${runId}, ${own.network}: ${duration(own.heldOutSeconds)} of ${duration(own.searchedSeconds)} held out from both, with ${duration(own.backgroundSeconds)} of slides`,
    table(["", nameOf(againstId), nameOf(modelId)], rows),
  ].join("\n");
}

export function describeComparison(comparison: Comparison): string {
  if (comparison.networks.length === 0)
    return `Nothing of run ${comparison.runId} is held out from both, so compare them on a run of other data.`;
  const tables = comparison.networks.map((network) => describeNetwork(comparison, network));
  return [...tables, describeVerdict(comparison.verdict)].join("\n\n");
}

export function describeVerdict(verdict: StatedVerdict | null): string {
  return verdict ? `${verdict.title}. ${verdict.text}` : "No verdict: that needs slides and injections.";
}

export function describeToLabel(candidates: readonly CandidateToLabel[]): string {
  if (candidates.length === 0) return "The run shows no unlabelled candidate.";
  const rows = candidates.map(({ id, gps, reason }) => [String(id), gps.toFixed(3), reason]);
  return `Labels on these would teach it most:\n${table(["ID", "GPS", "Why"], rows)}`;
}

export function describeRollBack({ engine, fromModelId, toModelId, run }: RollBack): string {
  return [
    `Rolled back model ${fromModelId}. New ${engine} searches are ranked by ${nameOf(toModelId)}.`,
    ...(run ? [`Run ${run.id} is ranked by ${nameOf(run.modelId)} again.`] : []),
  ].join("\n");
}
