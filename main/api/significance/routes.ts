import { Hono } from "hono";
import * as z from "zod";
import { testLeadingCandidates } from "../review/mergers.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { runSignificance, significance } from "./significance.ts";

const ranked = z.object({ by: z.enum(["statistic", "model"]).optional() });
const chosen = ranked.extend({ confident: z.enum(["with", "without"]).optional() });

export const significanceRoutes = (session: Session) =>
  new Hono()
    .get("/runs/:id/significance", idInPath, valid("query", ranked), (c) =>
      c.json(significance(session, c.req.valid("param").id, c.req.valid("query").by)),
    )
    .get("/runs/:id/standing", idInPath, valid("query", chosen), async (c) => {
      await testLeadingCandidates(session.db(), requireRun(session, c.req.valid("param").id));
      const { by, confident } = c.req.valid("query");
      return c.json(
        runSignificance(session, c.req.valid("param").id, { by, withoutConfident: confident === "without" }),
      );
    });
