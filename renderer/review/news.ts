import { labelTitle } from "../../core/review/label-titles.ts";
import type { LabelChanged, LabelState } from "../../main/api/review/types.ts";
import { formatCount } from "../common/format.ts";
import { createStore } from "../common/store.ts";

/** What the last key did, since the view has moved on from its subject. `isSaved` once the workspace has it. */
export const news = createStore({ text: "", isSaved: false });

export const say = (text: string) => news.set({ text, isSaved: false });

export function labelInWords({ label, detector }: Partial<LabelState>): string {
  return label ? `${labelTitle(label)}${detector ? ` in ${detector}` : ""}` : "no label";
}

/** The labels that gave way to others, such as "Merger" or "2 × Blip in L1, 1 × Noise". Empty if none did. */
export function replacedInWords(changed: readonly LabelChanged[]): string {
  const lost = changed
    .filter(({ before, after }) => before.label !== null && labelInWords(before) !== labelInWords(after))
    .map(({ before }) => labelInWords(before));
  if (changed.length === 1) return lost.join();
  return [...Map.groupBy(lost, (name) => name)].map(([name, all]) => `${formatCount(all.length)} × ${name}`).join(", ");
}
