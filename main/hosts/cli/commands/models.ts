import { type Command, InvalidArgumentError } from "commander";
import { compareModels, startScoring } from "../../../api/model/comparison.ts";
import {
  exportModel,
  importModel,
  type ModelName,
  modelInfo,
  modelList,
  requireModel,
  startActivation,
  startRollBack,
} from "../../../api/model/models.ts";
import type { Comparison } from "../../../api/model/types.ts";
import { requireRun } from "../../../api/runs/runs.ts";
import type { Session } from "../../../api/session.ts";
import { wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { describeComparison, describeRollBack, modelTable } from "../model-text.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";

/** Reads a model's number, "bundled", or one of the other words. */
export function modelName<Word extends string = never>(...words: Word[]) {
  return (text: string): ModelName | Word => {
    if (text === "bundled" || words.includes(text as Word)) return text as Word;
    if (/^[1-9]\d*$/.test(text)) return Number(text);
    throw new InvalidArgumentError(`Expected a model's number, or ${["bundled", ...words].join(" or ")}.`);
  };
}

/** Scores the run first, with whichever of the two has yet to. */
export async function scoreAndCompare(
  session: Session,
  runId: number,
  pair: readonly [number, number | null],
  threads?: number,
): Promise<Comparison> {
  const comparison = compareModels(session, runId, pair);
  if (comparison.unscoredIds.length === 0) return comparison;
  const job = startScoring(session, runId, comparison.unscoredIds, threads);
  await withProgress("Scoring", job.info, job.result);
  return scoreAndCompare(session, runId, pair, threads);
}

export function addModels(program: Command): void {
  const models = program.command("models").description("list, compare, activate, roll back, export or import models");
  models
    .command("list", { isDefault: true })
    .description("the workspace's models")
    .action((_options, command: Command) =>
      inWorkspace(command, ({ session, answer }) => {
        const { models: list, lacksBundled } = modelList(session);
        if (lacksBundled) warn("This Flyby ships a newer bundled model. To use it: models activate bundled");
        answer(list, () => modelTable(list));
      }),
    );
  models
    .command("compare")
    .description("two models, on the part of a run that is held out from both")
    .argument("<model>", "its number, or bundled", modelName())
    .argument("[against]", "another, or none for the search's statistic (default: its parent)", modelName("none"))
    .option("--run <id>", "the run (default: the latest)", wholeNumber(1))
    .action((name: ModelName, against: ModelName | "none" | undefined, options: { run?: number }, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const run = requireRun(session, options.run);
        const model = requireModel(session, name);
        const other = against ?? model.parentId ?? "none";
        const pair = [model.id, other === "none" ? null : requireModel(session, other).id] as const;
        const comparison = await scoreAndCompare(session, run.id, pair);
        answer(comparison, () => describeComparison(comparison));
      }),
    );
  models
    .command("activate")
    .description("score new searches with a model")
    .argument("<model>", "its number, or bundled", modelName())
    .option("--run <id>", "also rank this run with it", wholeNumber(1))
    .action((name: ModelName, { run }: { run?: number }, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const job = startActivation(session, name, { runId: run });
        await withProgress("Scoring", job.info, job.result);
        const model = modelInfo(session, name);
        answer(
          model,
          () => `Model ${model.id} scores new ${model.engine} searches${run ? `, and ranks run ${run}` : ""}.`,
        );
      }),
    );
  models
    .command("rollback")
    .description("undo the last activation, and the ranking that came with it")
    .action((_options, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const job = startRollBack(session);
        const done = await withProgress("Scoring", job.info, job.result);
        answer(done, () => describeRollBack(done));
      }),
    );
  models
    .command("export")
    .description("write a model to a file")
    .argument("<model>", "its number, or bundled", modelName())
    .argument("<file>", "such as model.safetensors")
    .option("--force", "replace the file if it exists")
    .action((name: ModelName, path: string, { force = false }, command: Command) =>
      inWorkspace(command, ({ session, answer }) => {
        const model = exportModel(session, name, path, force);
        answer({ ...model, path }, () => `Wrote model ${model.id} to ${path}.`);
      }),
    );
  models
    .command("import")
    .description("add a model from a file, without activating it")
    .argument("<file>")
    .action((path: string, _options, command: Command) =>
      inWorkspace(command, ({ session, answer }) => {
        const { model, isNew } = importModel(session, path);
        if (model.learnedSeconds.real === null)
          warn(`${path} does not say what it learned from, so no rate on real data counts as independent under it.`);
        answer(model, () =>
          isNew
            ? `Imported model ${model.id}: ${model.name}. To use it: models activate ${model.id}`
            : `The workspace already has these weights, as model ${model.id}.`,
        );
      }),
    );
}
