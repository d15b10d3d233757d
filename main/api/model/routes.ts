import { Hono } from "hono";
import * as z from "zod";
import { ARCHITECTURE_NAMES } from "../../../core/classifier/architecture.ts";
import { RETRAINING_LIMITS as LIMITS } from "../../../core/classifier/retraining-settings.ts";
import { MOST_INJECTIONS } from "../../../core/simulation/injection-plan.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { compareModels, startScoring } from "./comparison.ts";
import {
  bundledModelId,
  importModel,
  MOST_NAME_CHARACTERS,
  modelBytes,
  modelInfo,
  modelList,
  startActivation,
  startRollBack,
} from "./models.ts";
import { retrainingState, startDrop } from "./retraining-state.ts";
import {
  cancelTraining,
  currentTraining,
  discardTraining,
  lastOutcome,
  resumeTraining,
  startTraining,
  trainingBackend,
} from "./training.ts";

const id = z.int().positive();
const idInQuery = z.coerce.number<string>().int().positive();

const trainingOrder = z
  .object({
    runId: id,
    from: z.union([id, z.enum(["bundled", "scratch"])]),
    architecture: z.enum(ARCHITECTURE_NAMES),
    epochs: z.int().min(1).max(LIMITS.epochs),
    learningRate: z.number().positive().max(1),
    labelWeight: z.number().min(1).max(LIMITS.labelWeight),
    injections: z.int().min(0).max(MOST_INJECTIONS),
    mostExamples: z.int().min(1).max(LIMITS.mostExamples),
    seed: z.int().min(0),
    name: z.string().trim().min(1).max(MOST_NAME_CHARACTERS),
    activate: z.boolean(),
    fresh: z.boolean(),
  })
  .partial();

const pair = valid("query", z.object({ model: idInQuery, against: idInQuery.optional() }));

export const modelRoutes = (session: Session) =>
  new Hono()
    .get("/models", (c) => c.json(modelList(session)))
    .post("/models", valid("json", z.object({ path: z.string().min(1) })), (c) =>
      c.json(importModel(session, c.req.valid("json").path)),
    )
    .post("/models/bundled", (c) => c.json(modelInfo(session, bundledModelId(session))))
    .post("/models/roll-back", (c) => c.json(startRollBack(session).info))
    .post("/models/:id/activate", idInPath, valid("json", z.object({ runId: id.optional() })), (c) =>
      c.json(startActivation(session, c.req.valid("param").id, c.req.valid("json")).info),
    )
    .get("/models/:id/file", idInPath, (c) =>
      c.body(new Uint8Array(modelBytes(session, c.req.valid("param").id)), 200, {
        "Content-Type": "application/octet-stream",
      }),
    )
    .get("/runs/:id/comparison", idInPath, pair, (c) => {
      const { model, against = null } = c.req.valid("query");
      return c.json(compareModels(session, c.req.valid("param").id, [model, against]));
    })
    .post("/runs/:id/scores", idInPath, valid("json", z.object({ modelIds: z.array(id).max(2) })), (c) =>
      c.json(startScoring(session, c.req.valid("param").id, c.req.valid("json").modelIds).info),
    )
    .get("/runs/:id/retraining", idInPath, (c) => c.json(retrainingState(session, c.req.valid("param").id)))
    .post("/runs/:id/retraining/drop", idInPath, (c) => c.json(startDrop(session, c.req.valid("param").id).info))
    .get("/training", (c) => c.json(currentTraining(session)))
    .post("/training", valid("json", trainingOrder), (c) => c.json(startTraining(session, c.req.valid("json")).info))
    .post("/training/resume", (c) => c.json(resumeTraining(session).info))
    .post("/training/cancel", async (c) => {
      await cancelTraining(session);
      return c.json({});
    })
    .delete("/training", async (c) => {
      await discardTraining(session);
      return c.json({});
    })
    .get("/training/outcome", async (c) => c.json(await lastOutcome(session)))
    .get("/training/backend", async (c) => c.json(await trainingBackend()));
