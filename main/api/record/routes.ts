import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import * as z from "zod";
import type { Session } from "../session.ts";
import { valid } from "../validate.ts";
import { EXPORT_FORMATS, exportText } from "./export.ts";
import { importLabels } from "./import-labels.ts";

const runId = z.int().positive().optional();
const wanted = z.object({ format: z.enum(EXPORT_FORMATS), runId, analysisId: runId, labels: z.boolean().optional() });
const labelFile = z.object({ path: z.string().min(1), runId, overwrite: z.boolean().optional() });

export const recordRoutes = (session: Session) =>
  new Hono()
    .post("/export", valid("json", wanted), async (c) => {
      const { format, ...choice } = c.req.valid("json");
      return c.body((await exportText(session, format, choice)).text, 200, {
        "Content-Type": getMimeType(`.${format}`)!,
      });
    })
    .post("/labels/import", valid("json", labelFile), (c) => {
      const { path, ...options } = c.req.valid("json");
      return c.json(importLabels(session, path, options));
    });
