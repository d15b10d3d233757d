import { zValidator } from "@hono/zod-validator";
import * as z from "zod";
import { InputError } from "../../core/input-error.ts";

/** Checks one part of a request; a fault becomes an InputError that names the field. */
export function valid<Target extends "json" | "query" | "param", Schema extends z.ZodType>(
  target: Target,
  schema: Schema,
) {
  return zValidator(target, schema, (result) => {
    if (result.success) return;
    throw new InputError(
      result.error.issues
        .map(({ path, message }) => (path.length > 0 ? `${path.join(".")}: ${message}` : message))
        .join("\n"),
    );
  });
}

export const idInPath = valid("param", z.object({ id: z.coerce.number<string>().int().positive() }));
