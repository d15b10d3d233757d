import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { HTTPException } from "hono/http-exception";
import { isInputError } from "../../core/input-error.ts";
import { dataRoutes } from "./data/routes.ts";
import { sourceRoutes } from "./data/source-routes.ts";
import { followupRoutes } from "./followup/routes.ts";
import { machineRoutes } from "./machine/routes.ts";
import { modelRoutes } from "./model/routes.ts";
import { NotFound } from "./not-found.ts";
import { recordRoutes } from "./record/routes.ts";
import { resultRoutes } from "./result/routes.ts";
import { reviewRoutes } from "./review/routes.ts";
import { triggerRoutes } from "./review/trigger-routes.ts";
import { runRoutes } from "./runs/routes.ts";
import { sensitivityRoutes } from "./sensitivity/routes.ts";
import type { Session } from "./session.ts";
import { significanceRoutes } from "./significance/routes.ts";
import { simulationRoutes } from "./simulation/routes.ts";

const MOST_REQUEST_MEGABYTES = 16;

/** The API of both windows. A failure is answered as `{ error }`, with a message for the user. */
export function createApi(session: Session) {
  return new Hono()
    .basePath("/api")
    .onError((thrown, c) => {
      const error = session.explain(thrown);
      if (isInputError(error)) return c.json({ error: error.message }, error instanceof NotFound ? 404 : 400);
      if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
      console.error(error);
      return c.json({ error: `Flyby failed unexpectedly: ${thrown.message}` }, 500);
    })
    .use(
      bodyLimit({
        maxSize: MOST_REQUEST_MEGABYTES * 2 ** 20,
        onError: (c) => c.json({ error: `A request holds at most ${MOST_REQUEST_MEGABYTES} MB.` }, 413),
      }),
    )
    .route("/", machineRoutes(session))
    .route("/", sensitivityRoutes(session))
    .route("/", simulationRoutes(session))
    .route("/", modelRoutes(session))
    .route("/", followupRoutes(session))
    .route("/", recordRoutes(session))
    .route("/", reviewRoutes(session))
    .route("/", sourceRoutes(session))
    .route("/", significanceRoutes(session))
    .route("/", resultRoutes(session))
    .route("/data", dataRoutes(session))
    .route("/runs", runRoutes(session))
    .route("/triggers", triggerRoutes(session));
}

export type Api = ReturnType<typeof createApi>;
