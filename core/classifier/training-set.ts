import type { ByDetector, Detector } from "../detector/network.ts";
import type { Random } from "../numerics/random.ts";
import type { Verdict } from "./label-classes.ts";
import type { RetrainingSettings } from "./retraining-settings.ts";

/** A trigger that a fold could learn from. `times` says where each detector's data was taken. */
export type TrainingTrigger = {
  id: number;
  runId: number;
  chunkIndex: number;
  kind: "zeroLag" | "background" | "injection";
  times: ByDetector<number>;
  /** `detector` is where a glitch is, if the analyst said. */
  label: { verdict: Verdict; detector: Detector | null; author: string } | null;
};

export const ROLES = ["labelledSignal", "labelledNoise", "hardNegative", "slide", "injection"] as const;
export type Role = (typeof ROLES)[number];
export type Example = { trigger: TrainingTrigger; role: Role; target: 0 | 1; weight: number };

/** A slide's image shows a labelled event if it is centred this close to it. */
export const COPY_REACH_SECONDS = 0.3;
/** A loud glitch can return in every slide, and would crowd out the rest. */
const MOST_COPIES = 8;
/** A label's weight, over that of each of its copies. */
const LABEL_OVER_COPY = 2.5;
/** Beyond this ratio to the other class, more examples would only cost time. */
const MOST_IMBALANCE = 4;
const LEAST_OF_A_CLASS = 64;

function copiesOf({ times, label }: TrainingTrigger, slides: readonly TrainingTrigger[]): TrainingTrigger[] {
  const detectors = label?.detector && label.detector in times ? [label.detector] : (Object.keys(times) as Detector[]);
  return slides.filter((slide) =>
    detectors.some((name) => Math.abs((slide.times[name] ?? Infinity) - times[name]!) < COPY_REACH_SECONDS),
  );
}

/**
 * One fold's examples. Every label counts but `unsure`; a glitch's copies in the slides are hard negatives;
 * those of a possible signal are left out. Only the run `runId` gives plain slide triggers and injections.
 */
export function chooseExamples(
  triggers: readonly TrainingTrigger[],
  runId: number,
  { labelWeight, mostExamples }: Pick<RetrainingSettings, "labelWeight" | "mostExamples">,
  random: Random,
): Example[] {
  const chunkOf = (trigger: TrainingTrigger) => `${trigger.runId}/${trigger.chunkIndex}`;
  const slides = triggers.filter(({ kind, label }) => kind === "background" && !label);
  const slidesByChunk = new Map<string, TrainingTrigger[]>();
  for (const slide of slides) slidesByChunk.set(chunkOf(slide), []);
  for (const slide of slides) slidesByChunk.get(chunkOf(slide))!.push(slide);
  const copies = (trigger: TrainingTrigger) => copiesOf(trigger, slidesByChunk.get(chunkOf(trigger)) ?? []);
  const labelled = (...verdicts: Verdict[]) =>
    triggers.filter(({ label }) => label && verdicts.includes(label.verdict));

  const doubtful = new Set(labelled("signal", "unsure").flatMap(copies));
  const hard = new Set(
    labelled("glitch").flatMap((glitch) =>
      random.shuffle(copies(glitch).filter((copy) => !doubtful.has(copy))).slice(0, MOST_COPIES),
    ),
  );
  const noise = slides.filter((slide) => slide.runId === runId && !doubtful.has(slide) && !hard.has(slide));
  const injections = triggers.filter((trigger) => trigger.kind === "injection" && trigger.runId === runId);
  const signals = labelled("signal");
  const rejected = labelled("merger", "glitch", "noise");
  const sample = (own: TrainingTrigger[], others: number) =>
    random.shuffle(own).slice(0, Math.min(mostExamples, Math.max(LEAST_OF_A_CLASS, MOST_IMBALANCE * others)));
  const chosenNoise = sample(noise, injections.length + signals.length);
  const chosenInjections = sample(injections, noise.length + hard.size + rejected.length);

  // Plain noise weighs no more in all than the signals do, so that a score does not depend on the number of slides.
  const noiseWeight = Math.min(1, (chosenInjections.length + labelWeight * signals.length) / chosenNoise.length);
  const copyWeight = Math.max(1, labelWeight / LABEL_OVER_COPY);
  const against = noiseWeight * chosenNoise.length + copyWeight * hard.size + labelWeight * rejected.length;
  const injectionWeight = Math.min(1, against / chosenInjections.length);
  const as = (role: Role, target: 0 | 1, weight: number, own: Iterable<TrainingTrigger>) =>
    Array.from(own, (trigger): Example => ({ trigger, role, target, weight }));
  return [
    ...as("labelledSignal", 1, labelWeight, signals),
    ...as("labelledNoise", 0, labelWeight, rejected),
    ...as("hardNegative", 0, copyWeight, hard),
    ...as("slide", 0, noiseWeight, chosenNoise),
    ...as("injection", 1, injectionWeight, chosenInjections),
  ];
}

export function countRoles(examples: readonly Example[]): Record<Role, number> {
  const counts = ROLES.map((role) => [role, examples.filter((example) => example.role === role).length]);
  return Object.fromEntries(counts);
}

export function hasBothClasses(examples: readonly Example[]): boolean {
  return [0, 1].every((target) => examples.some((example) => example.target === target));
}
