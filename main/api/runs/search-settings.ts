import * as z from "zod";
import { ENGINES } from "../../../core/search/engines.ts";
import {
  DEFAULT_SETTINGS as DEFAULTS,
  LOWEST_TEMPLATE_THRESHOLD,
  LOWEST_THRESHOLD,
  MOST_SLIDES,
  type SearchSettings,
} from "../../../core/search/settings.ts";

const threshold = z.number().min(LOWEST_THRESHOLD).max(1);
const gps = z.number().nonnegative().nullable().default(null);

const range = z.tuple([z.number(), z.number()]);

export const populationSchema = z.object({
  ...{ mass: range, j0: range, vMax: range, spin: range, distanceMpc: range, networkSnr: range },
  angles: z.enum(["uniform", "isotropic"]),
  distances: z.enum(["uniform", "volume"]),
});

/** Fills in the defaults. */
export const searchSettingsSchema = z
  .strictObject({
    engine: z.enum(ENGINES).default(DEFAULTS.engine),
    slides: z.int().min(0).max(MOST_SLIDES).default(DEFAULTS.slides),
    threshold: threshold.default(DEFAULTS.threshold),
    pairThreshold: threshold.default(DEFAULTS.pairThreshold),
    h1Weight: z.number().min(0).max(1).default(DEFAULTS.h1Weight),
    templateThreshold: z.number().min(LOWEST_TEMPLATE_THRESHOLD).default(DEFAULTS.templateThreshold),
    population: populationSchema.default(DEFAULTS.population),
    vetoCategory: z.literal([1, 2, 3]).default(DEFAULTS.vetoCategory),
    keepHardwareInjections: z.boolean().default(DEFAULTS.keepHardwareInjections),
    startGps: gps,
    endGps: gps,
  })
  .refine(
    ({ startGps, endGps }) => (startGps ?? 0) < (endGps ?? Infinity),
    "The end must come after the start.",
  ) satisfies z.ZodType<SearchSettings>;
