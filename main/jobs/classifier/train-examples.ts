import { createHash } from "node:crypto";
import { INPUT_PIXELS } from "../../../core/classifier/architecture.ts";
import type { TrainedSpan } from "../../../core/classifier/cross-fit.ts";
import type { Examples } from "../../../core/classifier/examples.ts";
import { liesWithin, planFolds } from "../../../core/classifier/folds.ts";
import type { RetrainingSettings } from "../../../core/classifier/retraining-settings.ts";
import { chooseExamples, type Example, type TrainingTrigger } from "../../../core/classifier/training-set.ts";
import { Random } from "../../../core/numerics/random.ts";
import { STEP_SECONDS } from "../../../core/signal/grid.ts";
import { contains, overlaps, type Span, widen } from "../../../core/time/segments.ts";
import { searchedSpans } from "../../store/chunks.ts";
import { keptImages } from "../../store/images.ts";
import { findRun, listRuns, type StoredRun } from "../../store/runs.ts";
import { labelledTimes, trainingTriggers } from "../../store/training-triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Pool } from "../pool/pool.ts";
import { imageInputMaker } from "./score-run.ts";

/** What one fold learns from. `validation` is a sample of the other's, and steers nothing. */
export type Fold = { spans: Span[]; examples: Example[]; validation: Example[] };

export type TrainingSet = {
  folds: Fold[];
  /** Labels that neither fold may learn from, as their images reach into a guard. */
  guardedLabels: number;
  /** The same for the same examples and settings in this workspace. */
  digest: string;
};

const MOST_VALIDATION_EXAMPLES = 400;

/** The labelled chunks of other runs of that engine and that data, where they add time to `covered`. */
function labelledElsewhere(db: Workspace, run: StoredRun, covered: readonly Span[]) {
  const times = labelledTimes(db, run.simulation);
  const spans: Span[] = [];
  const triggers = listRuns(db).flatMap(({ id, simulation, settings }) => {
    if (id === run.id || simulation !== run.simulation || settings.engine !== run.settings.engine) return [];
    const taken = [...covered, ...spans];
    const labelled = [...searchedSpans(db, id)].filter(
      ([, span]) =>
        times.some((gps) => contains(span, gps)) && !taken.some((own) => overlaps(own, widen(span, -2 * STEP_SECONDS))),
    );
    if (labelled.length === 0) return [];
    spans.push(...labelled.map(([, span]) => span));
    const indexes = labelled.map(([index]) => index);
    // Their strain may be long gone, so only what kept its image.
    return trainingTriggers(db, id, indexes).filter((trigger) => keptImages(db, [trigger.id])[0]);
  });
  return { spans, triggers };
}

/** Shares out a run's slides and injections, and the labels, between two folds that have seen `inherited`. */
export function planTrainingSet(
  db: Workspace,
  run: StoredRun,
  inherited: readonly (readonly TrainedSpan[])[],
  settings: RetrainingSettings,
): TrainingSet {
  const spansByChunk = searchedSpans(db, run.id);
  const chunks = [...spansByChunk.values()];
  const elsewhere = labelledElsewhere(db, run, chunks);
  const triggers: TrainingTrigger[] = [
    ...trainingTriggers(db, run.id, [...spansByChunk.keys()]),
    ...elsewhere.triggers,
  ];
  const isIn = (spans: Span[]) => (trigger: TrainingTrigger) => liesWithin(spans, Object.values(trigger.times));

  const parts = planFolds({ chunks, others: elsewhere.spans, simulation: run.simulation }, inherited).map(
    (spans, fold) => {
      const random = new Random(settings.seed, "examples", fold);
      return { spans, examples: chooseExamples(triggers.filter(isIn(spans)), run.id, settings, random) };
    },
  );
  const folds = parts.map((part, fold) => {
    const unseen = parts[1 - fold]!.examples.filter(({ trigger }) => !isIn(part.spans)(trigger));
    const validation = new Random(settings.seed, "validation", fold).shuffle(unseen).slice(0, MOST_VALIDATION_EXAMPLES);
    return { ...part, validation };
  });
  const guarded = triggers.filter(
    (trigger) =>
      trigger.label && trigger.label.verdict !== "unsure" && !parts.some(({ spans }) => isIn(spans)(trigger)),
  );
  const chosen = parts.map(({ examples }) =>
    examples.map(({ trigger, target, weight }) => [trigger.id, trigger.times, target, weight]),
  );
  const digest = createHash("sha256").update(JSON.stringify([Object.entries(settings).sort(), chosen]));
  return { folds, guardedLabels: guarded.length, digest: digest.digest("hex") };
}

/** With their images, in memory that the training thread shares. Those that were not kept are made again. */
export async function loadExamples(db: Workspace, examples: readonly Example[], pool: Pool): Promise<Examples> {
  const images = new Uint8Array(new SharedArrayBuffer(examples.length * INPUT_PIXELS));
  const placed = examples.map(({ trigger }, slot) => ({ ...trigger, slot }));
  for (const [runId, ofRun] of Map.groupBy(placed, (trigger) => trigger.runId)) {
    const inputFor = imageInputMaker(db, findRun(db, runId)!);
    const chunks = [...Map.groupBy(ofRun, (trigger) => trigger.chunkIndex)];
    function* inputs() {
      for (const [index, own] of chunks)
        yield inputFor(
          index,
          own.map((trigger) => trigger.id),
        );
    }
    let next = 0;
    for await (const complete of pool.inOrder("completeImages", inputs())) {
      for (const [i, { slot }] of chunks[next++]![1].entries()) images.set(complete[i]!, slot * INPUT_PIXELS);
    }
  }
  return {
    images,
    targets: Uint8Array.from(examples, (example) => example.target),
    weights: Float32Array.from(examples, (example) => example.weight),
  };
}
