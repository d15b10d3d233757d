import { type Command, InvalidArgumentError, Option } from "commander";
import { ARCHITECTURE_NAMES, type ArchitectureName } from "../../../../core/classifier/architecture.ts";
import {
  FINE_TUNING,
  FROM_SCRATCH,
  RETRAINING_LIMITS as LIMITS,
  type RetrainingSettings,
} from "../../../../core/classifier/retraining-settings.ts";
import { MOST_INJECTIONS } from "../../../../core/simulation/injection-plan.ts";
import { MOST_NAME_CHARACTERS, modelInfo } from "../../../api/model/models.ts";
import { startTraining, type TrainingOrder } from "../../../api/model/training.ts";
import { comparisonWarnings } from "../../../api/model/training-notes.ts";
import { numberFrom, wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { describeComparison, describeModel } from "../model-text.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { addModels, modelName, scoreAndCompare } from "./models.ts";

type Options = Omit<TrainingOrder, "runId" | "architecture"> & { run?: number; network?: ArchitectureName };

function name(text: string): string {
  if (text.trim() !== "" && text.length <= MOST_NAME_CHARACTERS) return text.trim();
  throw new InvalidArgumentError(`Expected 1 to ${MOST_NAME_CHARACTERS} characters.`);
}

export function addTrain(program: Command): void {
  const usual = (key: keyof RetrainingSettings) =>
    `(default: ${FINE_TUNING[key]}${FINE_TUNING[key] === FROM_SCRATCH[key] ? "" : `; from scratch, ${FROM_SCRATCH[key]}`})`;
  program
    .command("train")
    .description("train a model on a run's slides and injections and on your labels, and rank the run with it")
    .option("--run <id>", "the run (default: the latest)", wholeNumber(1))
    .option(
      "--from <model>",
      "the number of the model to fine-tune, bundled, or scratch (default: the active model)",
      modelName("scratch"),
    )
    .addOption(
      new Option("--network <name>", "another kind than the active model's starts from scratch").choices(
        ARCHITECTURE_NAMES,
      ),
    )
    .option("--epochs <n>", `passes over the examples ${usual("epochs")}`, wholeNumber(1, LIMITS.epochs))
    .option("--learning-rate <rate>", `at the first step ${usual("learningRate")}`, numberFrom(1e-9, 1))
    .option(
      "--label-weight <n>",
      `of a label against another example ${usual("labelWeight")}`,
      numberFrom(1, LIMITS.labelWeight),
    )
    .option(
      "--injections <n>",
      `make this many if the run has fewer ${usual("injections")}`,
      wholeNumber(0, MOST_INJECTIONS),
    )
    .option(
      "--most-examples <n>",
      `of slide triggers, and of injections, for each network ${usual("mostExamples")}`,
      wholeNumber(1, LIMITS.mostExamples),
    )
    .option("--seed <n>", `the same seed and examples give the same model ${usual("seed")}`, wholeNumber(0))
    .option("--name <text>", "of the new model", name)
    .option("--no-activate", "keep the model and compare it, but change no ranking")
    .option("--fresh", "fine-tune even a model that has learned from these very examples")
    .option("--threads <n>", "worker threads (default: one for each core, as far as memory goes)", wholeNumber(1, 256))
    .action(({ run, network, ...options }: Options, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const job = startTraining(session, { ...options, runId: run, architecture: network });
        const outcome = await withProgress("Training", job.info, job.result);
        const { runId, modelId, replacedModelId, isNew } = outcome;
        const model = modelInfo(session, modelId);
        const against = replacedModelId === modelId ? model.parentId : replacedModelId;
        const comparison = await scoreAndCompare(session, runId, [modelId, against], options.threads);
        const notes = [...outcome.notes, ...comparisonWarnings(comparison)];
        if (!isNew) warn(`Model ${modelId} has already learned from these examples, with these settings.`);
        notes.forEach(warn);
        const ending = options.activate
          ? `Model ${modelId} ranks run ${runId}, and scores new ${model.engine} searches. To undo that: models rollback`
          : `No ranking has changed. To use it: models activate ${modelId} --run ${runId}`;
        answer({ ...outcome, notes, model, comparison }, () =>
          [describeModel(model), describeComparison(comparison), ending].join("\n\n"),
        );
      }),
    );
  addModels(program);
}
