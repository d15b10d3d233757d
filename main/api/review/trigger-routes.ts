import { Hono } from "hono";
import * as z from "zod";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { engineFigures } from "./engine-figures.ts";
import { labelTrigger, triggerById, triggerEvidence } from "./triggers.ts";

const change = z.object({ label: z.string().max(100).nullable().optional(), note: z.string().nullable().optional() });

export const triggerRoutes = (session: Session) =>
  new Hono()
    .get("/:id/engines", idInPath, (c) => c.json(engineFigures(session, c.req.valid("param").id)))
    .get("/:id", idInPath, (c) => c.json(triggerById(session, c.req.valid("param").id)))
    .get("/:id/evidence", idInPath, (c) => c.json(triggerEvidence(session, c.req.valid("param").id)))
    .put("/:id/label", idInPath, valid("json", change), (c) =>
      c.json(labelTrigger(session, c.req.valid("param").id, c.req.valid("json"))),
    );
