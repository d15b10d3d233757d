import { Hono } from "hono";
import * as z from "zod";
import { MOST_INJECTIONS } from "../../../core/simulation/injection-plan.ts";
import { WAVEFORM_NAMES } from "../../../core/waveform/models.ts";
import { MOST_THREADS } from "../../jobs/pool/pool.ts";
import { populationSchema } from "../runs/search-settings.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import {
  cancelInjections,
  injectionEvidence,
  injectionSets,
  removeInjections,
  repeatInjections,
  requireInjectionSet,
  resumeInjections,
  startInjections,
} from "./injections.ts";
import { recommendEngine } from "./recommendation.ts";
import { bestWeightOfSet, injectionRows, runEfficiencies, sensitivity } from "./sensitivity.ts";

const order = z.object({
  population: populationSchema.extend({
    waveform: z.enum(WAVEFORM_NAMES).optional(),
    draws: z.literal("reach").optional(),
  }),
  count: z.int().min(1).max(MOST_INJECTIONS),
  seed: z.int().min(0),
  threads: z.int().min(1).max(MOST_THREADS).optional(),
});

const far = z.coerce.number<string>().positive();
const viewpoint = valid(
  "query",
  z.object({
    by: z.enum(["statistic", "model"]).optional(),
    cut: z.union([z.enum(["trigger", "score"]), far]).optional(),
  }),
);

export const sensitivityRoutes = (session: Session) =>
  new Hono()
    .get("/engines/recommendation", (c) => c.json({ recommendation: recommendEngine(session) }))
    .get("/runs/:id/injection-sets", idInPath, (c) => c.json(injectionSets(session, c.req.valid("param").id)))
    .post("/runs/:id/injection-sets", idInPath, valid("json", order), (c) => {
      const { setId } = startInjections(session, { ...c.req.valid("json"), runId: c.req.valid("param").id });
      return c.json(requireInjectionSet(session, setId));
    })
    .get("/runs/:id/efficiencies", idInPath, valid("query", z.object({ far: far.optional() })), (c) =>
      c.json(runEfficiencies(session, c.req.valid("param").id, c.req.valid("query").far)),
    )
    .delete("/injection-sets/:id", idInPath, async (c) => {
      await removeInjections(session, c.req.valid("param").id);
      return c.json({});
    })
    .post("/injection-sets/:id/cancel", idInPath, async (c) =>
      c.json(await cancelInjections(session, c.req.valid("param").id)),
    )
    .post("/injection-sets/:id/resume", idInPath, (c) =>
      c.json(requireInjectionSet(session, resumeInjections(session, c.req.valid("param").id).setId)),
    )
    .post("/injection-sets/:id/repeat", idInPath, valid("json", z.object({ runId: z.int().min(1) })), (c) => {
      const { setId } = repeatInjections(session, c.req.valid("param").id, c.req.valid("json").runId);
      return c.json(requireInjectionSet(session, setId));
    })
    .get("/injection-sets/:id/sensitivity", idInPath, viewpoint, (c) =>
      c.json(sensitivity(session, c.req.valid("param").id, c.req.valid("query"))),
    )
    .get("/injection-sets/:id/injections", idInPath, viewpoint, (c) =>
      c.json(injectionRows(session, c.req.valid("param").id, c.req.valid("query"))),
    )
    .get("/injection-sets/:id/best-weight", idInPath, (c) => c.json(bestWeightOfSet(session, c.req.valid("param").id)))
    .get("/injections/:id/evidence", idInPath, async (c) =>
      c.json(await injectionEvidence(session, c.req.valid("param").id)),
    );
