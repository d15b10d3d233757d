import { Hono } from "hono";
import * as z from "zod";
import { MOST_INJECTIONS } from "../../../core/simulation/injection-plan.ts";
import { MOST_THREADS } from "../../jobs/pool/pool.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { cancelAnalysis, openAnalysis, resumeAnalysis, type StartedAnalysis, startAnalysis } from "./analyse.ts";
import { analysisSummaries, requireAnalysis, summariseAnalysis } from "./analyses.ts";
import { resultOf } from "./result.ts";

const order = z.object({
  sourceIds: z.array(z.int()).optional(),
  injections: z.int().min(0).max(MOST_INJECTIONS).optional(),
  threads: z.int().min(1).max(MOST_THREADS).optional(),
  blind: z.boolean().optional(),
  fresh: z.boolean().optional(),
});

export function resultRoutes(session: Session) {
  const summaryOf = (id: number) => summariseAnalysis(session, requireAnalysis(session, id));
  const started = async (starting: Promise<StartedAnalysis>) => summaryOf((await starting).analysisId);
  return new Hono()
    .get("/result", async (c) => c.json(await resultOf(session)))
    .get("/analyses", (c) => c.json(analysisSummaries(session)))
    .post("/analyses", valid("json", order), async (c) =>
      c.json(await started(startAnalysis(session, c.req.valid("json")))),
    )
    .get("/analyses/:id/result", idInPath, async (c) => c.json(await resultOf(session, c.req.valid("param").id)))
    .post("/analyses/:id/resume", idInPath, async (c) =>
      c.json(await started(resumeAnalysis(session, c.req.valid("param").id))),
    )
    .post("/analyses/:id/unblind", idInPath, async (c) =>
      c.json(await started(openAnalysis(session, c.req.valid("param").id))),
    )
    .post("/analyses/:id/cancel", idInPath, async (c) => {
      await cancelAnalysis(session, c.req.valid("param").id);
      return c.json(summaryOf(c.req.valid("param").id));
    });
}
