import { Hono } from "hono";
import * as z from "zod";
import { MOST_THREADS } from "../../jobs/pool/pool.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { startRanking } from "./model-choice.ts";
import { cancelRun, candidates, openRun, removeRun, runInFull, runSummaries, runSummary } from "./runs.ts";
import { resumeSearch, startSearch } from "./search.ts";
import { searchSettingsSchema } from "./search-settings.ts";

const model = z.union([z.int().positive(), z.enum(["bundled", "none"])]).optional();

const order = z.object({
  settings: searchSettingsSchema.prefault({}),
  sourceIds: z.array(z.int()).optional(),
  threads: z.int().min(1).max(MOST_THREADS).optional(),
  model,
  blind: z.boolean().optional(),
  fresh: z.boolean().optional(),
});

export const runRoutes = (session: Session) =>
  new Hono()
    .get("/", (c) => c.json(runSummaries(session)))
    .post("/", valid("json", order), async (c) =>
      c.json(runSummary(session, (await startSearch(session, c.req.valid("json"))).runId)),
    )
    .get("/:id", idInPath, (c) => c.json(runInFull(session, c.req.valid("param").id)))
    .delete("/:id", idInPath, async (c) => {
      await removeRun(session, c.req.valid("param").id);
      return c.json({});
    })
    .post("/:id/cancel", idInPath, async (c) => c.json(await cancelRun(session, c.req.valid("param").id)))
    .post("/:id/resume", idInPath, async (c) =>
      c.json(runSummary(session, (await resumeSearch(session, c.req.valid("param").id)).runId)),
    )
    .get("/:id/triggers", idInPath, (c) => c.json(candidates(session, c.req.valid("param").id)))
    .post("/:id/unblind", idInPath, (c) => c.json(openRun(session, c.req.valid("param").id)))
    .post("/:id/model", idInPath, valid("json", z.object({ model })), (c) =>
      c.json(startRanking(session, c.req.valid("param").id, c.req.valid("json").model).info),
    );
