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
import { startDrop } from "../../../api/model/retraining-state.ts";
import { candidatesToLabel } from "../../../api/model/to-label.ts";
import { startTraining, trainingBackend } from "../../../api/model/training.ts";
import { verdictNotes } from "../../../api/model/training-notes.ts";
import type { TrainingOrder } from "../../../api/model/training-request.ts";
import type { ModelOutcome, TrainingOutcome } from "../../../api/model/types.ts";
import { requireRun } from "../../../api/runs/runs.ts";
import type { Session } from "../../../api/session.ts";
import { numberFrom, wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import {
  describeComparison,
  describeModel,
  describeRollBack,
  describeToLabel,
  describeVerdict,
} from "../model-text.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { addModels, modelName, scoreAndCompare } from "./models.ts";

type Options = Omit<TrainingOrder, "runId"> & { run?: number; network?: ArchitectureName; drop?: boolean };

const keepOrDrop = (runId: number) => `To keep it, do nothing. To drop it: train --drop --run ${runId}`;

function reportRank(outcome: TrainingOutcome & { learns: "rank" }, { activate }: Options) {
  const { runId, labels, verdict } = outcome;
  const ending = activate ? keepOrDrop(runId) : `No ranking has changed. To use the new rank: train --run ${runId}`;
  const made = `The rank of run ${runId} was learned anew, with ${labels} ${labels === 1 ? "label" : "labels"}.`;
  return { json: outcome, paragraphs: [made, describeVerdict(verdict), ending] };
}

async function reportModel(session: Session, outcome: ModelOutcome, { activate, threads }: Options) {
  const { runId, modelId, replacedModelId, isNew } = outcome;
  const model = modelInfo(session, modelId);
  const against = replacedModelId === modelId ? model.parentId : replacedModelId;
  const comparison = await scoreAndCompare(session, runId, [modelId, against], threads);
  const { verdict } = comparison;
  if (!isNew) warn(`Model ${modelId} has already learned from these examples, with these settings.`);
  const { advice } = await trainingBackend();
  if (advice) warn(advice);
  const ending = activate
    ? `Model ${modelId} ranks run ${runId}, and scores new ${model.engine} searches. ${keepOrDrop(runId)}`
    : `No ranking has changed. To use it: models activate ${modelId} --run ${runId}`;
  return {
    json: { ...outcome, notes: [...outcome.notes, ...verdictNotes(verdict)], model, comparison, verdict },
    paragraphs: [describeModel(model), describeComparison(comparison), ending],
  };
}

function name(text: string): string {
  if (text.trim() !== "" && text.length <= MOST_NAME_CHARACTERS) return text.trim();
  throw new InvalidArgumentError(`Expected 1 to ${MOST_NAME_CHARACTERS} characters.`);
}

export function addTrain(program: Command): void {
  const usual = (key: keyof RetrainingSettings) =>
    `(default: ${FINE_TUNING[key]}${FINE_TUNING[key] === FROM_SCRATCH[key] ? "" : `; from scratch, ${FROM_SCRATCH[key]}`})`;
  program
    .command("train")
    .description(
      "learn from your labels, rank a run anew, and say whether that is better: a template run's own rank, or else a model",
    )
    .option("--run <id>", "the run (default: the latest)", wholeNumber(1))
    .option(
      "--from <model>",
      "the number of the model to fine-tune, bundled, or scratch (default: the active model)",
      modelName("scratch"),
    )
    .addOption(
      new Option("--architecture <name>", "another kind than the active model's starts from scratch").choices(
        ARCHITECTURE_NAMES,
      ),
    )
    .addOption(new Option("--network <name>", "the same as --architecture").choices(ARCHITECTURE_NAMES))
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
      `of slide triggers, and of injections, for each fold ${usual("mostExamples")}`,
      wholeNumber(1, LIMITS.mostExamples),
    )
    .option("--seed <n>", `the same seed and examples give the same model ${usual("seed")}`, wholeNumber(0))
    .option("--name <text>", "of the new model", name)
    .option("--no-activate", "keep the model and compare it, but change no ranking")
    .option("--fresh", "fine-tune even a model that has learned from these very examples")
    .option("--threads <n>", "worker threads (default: one for each core, as far as memory goes)", wholeNumber(1, 256))
    .option("--drop", "train nothing, and put back what ranked the run before its last retraining")
    .action(({ run, architecture, network, drop, ...options }: Options, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        if (drop) {
          const job = startDrop(session, run, options.threads);
          const rollBack = await withProgress("Ranking", job.info, job.result);
          const { runId } = job.info;
          return answer({ runId, rollBack }, () =>
            rollBack ? describeRollBack(rollBack) : `Run ${runId} has its earlier rank again.`,
          );
        }
        const job = startTraining(session, { ...options, runId: run, architecture: architecture ?? network });
        const outcome = await withProgress("Training", job.info, job.result);
        const { json, paragraphs } = await (outcome.learns === "rank"
          ? reportRank(outcome, options)
          : reportModel(session, outcome, options));
        json.notes.forEach(warn);
        const toLabel = candidatesToLabel(session.db(), requireRun(session, outcome.runId));
        answer({ ...json, toLabel }, () => [...paragraphs, describeToLabel(toLabel)].join("\n\n"));
      }),
    );
  addModels(program);
}
