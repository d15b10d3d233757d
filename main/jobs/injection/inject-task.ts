import { type ByDetector, detectorsOf, mapDetectors } from "../../../core/detector/network.ts";
import { testMerger } from "../../../core/inference/merger-test.ts";
import { InputError } from "../../../core/input-error.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { type InjectionOrder, injectChunk } from "../../../core/search/inject-chunk.ts";
import { conditionChunk, evidenceAt, type TriggerEvidence } from "../../../core/search/search-chunk.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { addInjection, type Injection } from "../../../core/simulation/injection.ts";
import { formatSpan } from "../../../core/time/gps.ts";
import type { Span } from "../../../core/time/segments.ts";
import type { InjectionResult } from "../../store/injections.ts";
import { type Scorer, scoreImages } from "../scoring/scorer.ts";
import { type LoadedChunk, loadChunk } from "../strain/load-chunk.ts";
import type { ChunkTask } from "../strain/search-plan.ts";

/** The task's chunk is one that was searched whole, so it has no bad samples. */
async function loadSearched(task: ChunkTask): Promise<LoadedChunk> {
  const [part, ...others] = (await loadChunk(task)).parts;
  if (
    others.length === 0 &&
    part?.chunk.network === task.chunk.network &&
    part.chunk.windows.count === task.chunk.windows.count
  )
    return part;
  throw new InputError(`The strain of ${formatSpan(task.chunk.data)} is no longer as it was when it was searched.`);
}

/** `scoring.windows` spans all that was searched of the planned chunk: it chooses among the model's networks. */
export type InjectInput = {
  task: ChunkTask;
  settings: SearchSettings;
  order: InjectionOrder;
  scoring?: { scorer: Scorer; windows: Span };
};

async function score(
  results: readonly InjectionResult[],
  { scorer, windows }: NonNullable<InjectInput["scoring"]>,
): Promise<void> {
  const triggered = results.filter((result) => result.trigger);
  const logits = await scoreImages(
    scorer,
    windows,
    triggered.map((result) => result.trigger!.image),
  );
  for (const [i, logit] of logits.entries()) triggered[i]!.logit = logit;
}

/** A worker's job: one batch of injections, searched for, tested as mergers and scored, for several runs at once. */
export async function injectTogether(inputs: InjectInput[]): Promise<InjectionResult[][]> {
  const { task, order } = inputs[0]!;
  const recovered = injectChunk(
    { ...(await loadSearched(task)), vetoes: task.vetoes },
    inputs.map(({ settings }) => settings),
    order,
  );
  // At the injection's own time, within the test's reach of any trigger's, so that one test serves every search.
  const tests = recovered.map(({ evidence, injection }) => evidence && testMerger(evidence, injection.place.gps));
  const outputs = inputs.map((_, search) =>
    recovered.map(({ injection, shift, slideSeconds, recoveries }, i): InjectionResult => {
      const recovery = recoveries[search]!;
      return { ...recovery, injection, shift, slideSeconds, ...(recovery.trigger && { mergerTest: tests[i] }) };
    }),
  );
  for (const [i, { scoring }] of inputs.entries()) if (scoring) await score(outputs[i]!, scoring);
  return outputs;
}

/** A worker's job: the same for one run. */
export async function inject(input: InjectInput): Promise<InjectionResult[]> {
  return (await injectTogether([input]))[0]!;
}

/** On the reference detector's clock. In a slide, each detector's data was taken `slideSeconds` later. */
export type Moment = {
  gps: number;
  slideSeconds?: ByDetector<number>;
  injection?: Pick<Injection, "source" | "place">;
};

/** A worker's job: the whitened strain about one moment of a chunk. */
export async function strainEvidence({ task, moment }: { task: ChunkTask; moment: Moment }): Promise<TriggerEvidence> {
  const { chunk, strains } = await loadSearched(task);
  const { injection, slideSeconds } = moment;
  return withScratch(() => {
    const clean = conditionChunk(chunk, strains);
    if (!injection) return evidenceAt(clean, [moment])[0]!;
    const injected = mapDetectors(detectorsOf(chunk.network), (detector) => {
      const { startGps, rateHz, samples } = strains[detector]!;
      const grid = { startGps: startGps - (slideSeconds?.[detector] ?? 0), rateHz };
      return { startGps, rateHz, samples: addInjection(samples.slice(), grid, injection, detector) };
    });
    return evidenceAt(conditionChunk(chunk, injected, clean), [moment])[0]!;
  });
}
