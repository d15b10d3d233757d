import { queryOptions } from "@tanstack/react-query";
import { STACK_ORDER } from "../../core/detector/network.ts";
import type { ExampleClass } from "../../core/review/example-classes.ts";
import type { SimulatedExample } from "../../main/api/review/types.ts";
import { answer, api, byId } from "../common/api/client.ts";
import { decodeEvidence } from "../common/api/evidence.ts";
import type { Scene } from "../review/evidence/scene.ts";

export type ExampleScene = Scene & Pick<SimulatedExample, "label" | "snrs">;

function exampleQuery(key: string, read: (init: RequestInit) => Promise<SimulatedExample>) {
  return queryOptions({
    queryKey: ["example", key],
    async queryFn({ signal }): Promise<ExampleScene> {
      const { evidence, ...rest } = await read({ signal });
      return { ...rest, key, strains: decodeEvidence(evidence) };
    },
    staleTime: Infinity,
    gcTime: 60_000,
    structuralSharing: false,
  });
}

export const guideQuery = (label: ExampleClass) =>
  exampleQuery(label, (init) => answer(api.guide[":label"].$get({ param: { label } }, { init })));

export const practiceQuery = (seed: number) =>
  exampleQuery(String(seed), (init) => answer(api.practice[":id"].$get(byId(seed), { init })));

/** What was put into the noise. */
export function snrsInWords({ snrs }: ExampleScene): string {
  const each = STACK_ORDER.flatMap((detector) =>
    snrs[detector] === undefined ? [] : `${snrs[detector].toFixed(0)} in ${detector}`,
  );
  return each.length > 0 ? `SNR ${each.join(", ")}.` : "Nothing was added to the noise.";
}
