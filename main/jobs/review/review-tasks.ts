import type { ByDetector } from "../../../core/detector/network.ts";
import { fitMerger } from "../../../core/inference/merger-fit.ts";
import { type DetectorFits, rivalFits } from "../../../core/review/rival-fits.ts";
import type { TriggerEvidence } from "../../../core/search/search-chunk.ts";
import { shapesOf } from "../../../core/search/template/bank.ts";
import type { TemplateBank } from "../../../core/search/template/bank-types.ts";
import { RIVALS, rivalShape } from "../../../core/search/template/rivals.ts";

export { guideExample, practiceExample } from "../../../core/review/examples.ts";

type FitTask = {
  evidence: TriggerEvidence;
  gps: number;
  lagSeconds: ByDetector<number>;
  bank: TemplateBank;
  /** Its place in the bank. */
  template: number;
};

export function fitRivals({ evidence, gps, lagSeconds, bank, template }: FitTask): DetectorFits[] {
  return rivalFits(evidence, gps, lagSeconds, {
    template: shapesOf(bank)[template]!,
    merger: fitMerger(evidence, gps)?.fit ?? null,
    glitches: (bank.rivals ?? RIVALS).map((rival) => ({
      name: `${rival.meanHz.toFixed(0)} Hz`,
      shape: rivalShape(rival),
    })),
  });
}
