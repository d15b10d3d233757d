import { Hono } from "hono";
import { isDemo } from "../../store/simulations.ts";
import type { Session } from "../session.ts";
import { idInPath } from "../validate.ts";
import { triggerTruth } from "./truth.ts";

export const simulationRoutes = (session: Session) =>
  new Hono()
    .get("/demo", (c) => c.json({ isDemo: isDemo(session.db()) }))
    .get("/triggers/:id/truth", idInPath, async (c) => c.json(await triggerTruth(session, c.req.valid("param").id)));
