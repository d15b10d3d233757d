import { Hono } from "hono";
import * as z from "zod";
import { DETECTORS } from "../../../core/detector/network.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { addData, dataOverview, removeData } from "./data.ts";
import { noiseSpectra } from "./spectra.ts";

const hints = z.object({
  detector: z.enum(DETECTORS),
  startGps: z.number().positive(),
  rateHz: z.number().positive(),
  channel: z.string(),
});
const addition = z.object({ paths: z.array(z.string().min(1)).min(1), hints: hints.partial().optional() });

export const dataRoutes = (session: Session) =>
  new Hono()
    .get("/", (c) => c.json(dataOverview(session)))
    .post("/", valid("json", addition), async (c) =>
      c.json(await addData(session, c.req.valid("json").paths, c.req.valid("json").hints)),
    )
    .get("/spectra", valid("query", z.object({ gps: z.coerce.number<string>().optional() })), async (c) =>
      c.json(await noiseSpectra(session, c.req.valid("query").gps)),
    )
    .delete("/:id", idInPath, (c) => c.json(removeData(session, c.req.valid("param").id)));
