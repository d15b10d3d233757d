import * as z from "zod";
import { ENGINE_NAMES, ENGINES } from "../../../core/search/engines.ts";
import {
  DEFAULT_SETTINGS as DEFAULTS,
  defaultSettings,
  MOST_SLIDES,
  type SearchSettings,
} from "../../../core/search/settings.ts";

const gps = z.number().nonnegative().nullable().default(null);

const range = z.tuple([z.number(), z.number()]);

export const populationSchema = z.object({
  ...{ mass: range, j0: range, vMax: range, spin: range, distanceMpc: range, networkSnr: range },
  angles: z.enum(["uniform", "isotropic"]),
  distances: z.enum(["uniform", "volume"]),
});

/** Any engine's numbers are taken, as they always were; a run reads only its own. */
const engineNumbers: Record<string, z.ZodOptional<z.ZodNumber>> = Object.fromEntries(
  ENGINES.flatMap(({ options }) => options).flatMap((option) =>
    option.kind === "number"
      ? [
          [
            option.key,
            z
              .number()
              .min(option.least)
              .max(option.most ?? Number.MAX_VALUE)
              .optional(),
          ],
        ]
      : [],
  ),
);

/** Fills in the defaults. */
export const searchSettingsSchema = z
  .strictObject({
    ...(engineNumbers as object),
    engine: z.enum(ENGINE_NAMES).default(DEFAULTS.engine),
    slides: z.int().min(0).max(MOST_SLIDES).default(DEFAULTS.slides),
    population: populationSchema.default(DEFAULTS.population),
    vetoCategory: z.literal([1, 2, 3]).default(DEFAULTS.vetoCategory),
    keepHardwareInjections: z.boolean().default(DEFAULTS.keepHardwareInjections),
    startGps: gps,
    endGps: gps,
  })
  .refine(({ startGps, endGps }) => (startGps ?? 0) < (endGps ?? Infinity), "The end must come after the start.")
  .transform((given): SearchSettings => ({ ...defaultSettings(given.engine), ...given }));
