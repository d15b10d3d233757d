import { Hono } from "hono";
import * as z from "zod";
import { WAVEFORM_NAMES } from "../../../core/waveform/models.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { followUpCandidate, samplesCsv } from "./followup.ts";

const modelInQuery = valid("query", z.object({ waveform: z.enum(WAVEFORM_NAMES).optional() }));

export const followupRoutes = (session: Session) =>
  new Hono()
    .post("/followups/:id", idInPath, modelInQuery, async (c) => {
      const { samples, ...rest } = await followUpCandidate(session, c.req.valid("param").id, {
        ...c.req.valid("query"),
        signal: c.req.raw.signal,
      });
      const drawn = samples.map(({ ra, dec, totalMass, vMax, e0, distanceMpc }) => ({
        ra,
        dec,
        totalMass,
        vMax,
        e0,
        distanceMpc,
      }));
      return c.json({ ...rest, samples: drawn });
    })
    .get("/followups/:id/samples", idInPath, modelInQuery, async (c) => {
      const { id } = c.req.valid("param");
      return c.body(samplesCsv(await followUpCandidate(session, id, c.req.valid("query"))), 200, {
        "Content-Type": "text/csv; charset=utf-8",
        "Content-Disposition": `attachment; filename="followup-${id}-samples.csv"`,
      });
    });
