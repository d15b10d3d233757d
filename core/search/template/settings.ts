import type { EngineOption } from "../engine.ts";
import type { TemplateBank } from "./bank-types.ts";
import type { GlitchCounts } from "./counted-rank.ts";
import type { LearnedRank } from "./learned-rank.ts";

export type TemplateSettings = {
  /** Λ that a trigger must pass. */
  templateThreshold: number;
  /** A run adds this as it starts. */
  bank?: TemplateBank;
  /** A run adds this as it ends. */
  learnedRank?: LearnedRank;
  /** In its place, in a run from workspace format 10. The field's name is the stored one. */
  ringRates?: GlitchCounts;
};

export const TEMPLATE_DEFAULTS: TemplateSettings = { templateThreshold: 18 };

/** Below this the coincidences that are not looked at would count. */
const LOWEST_THRESHOLD = 17;

export const TEMPLATE_OPTIONS: EngineOption[] = [
  {
    kind: "number",
    key: "templateThreshold",
    flag: "--template-threshold <lambda>",
    help: "Λ that a template trigger must pass",
    label: "Least Λ",
    least: LOWEST_THRESHOLD,
  },
  {
    kind: "range",
    key: "mass",
    flag: "--bank-mass <low,high>",
    help: "of each body that the bank is built for",
    label: "Bank: masses (M☉)",
  },
  { kind: "range", key: "j0", flag: "--bank-j0 <low,high>", help: "their √(e² − 1)", label: "Bank: √(e² − 1)" },
  {
    kind: "range",
    key: "vMax",
    flag: "--bank-speed <low,high>",
    help: "their top speed, as a share of c",
    label: "Bank: speeds (c)",
  },
];
