import type { ExampleClass } from "../../../core/review/example-classes.ts";
import type { Example } from "../../../core/review/examples.ts";
import { encodeEvidence } from "./triggers.ts";
import type { SimulatedExample } from "./types.ts";
import { onWorker } from "./worker.ts";

// These take no workspace, so nothing of the guide or of practice can reach one.

const encoded = ({ evidence, ...rest }: Example): SimulatedExample => ({ ...rest, evidence: encodeEvidence(evidence) });

export async function guideExample(label: ExampleClass): Promise<SimulatedExample> {
  return encoded(await onWorker((pool) => pool.run("guideExample", label)));
}

export async function practiceExample(seed: number): Promise<SimulatedExample> {
  return encoded(await onWorker((pool) => pool.run("practiceExample", seed)));
}
