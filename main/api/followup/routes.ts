import { Hono } from "hono";
import type { Session } from "../session.ts";
import { idInPath } from "../validate.ts";
import { followUpCandidate, samplesCsv } from "./followup.ts";

export const followupRoutes = (session: Session) =>
  new Hono()
    .post("/followups/:id", idInPath, async (c) => {
      const { samples, ...rest } = await followUpCandidate(session, c.req.valid("param").id, {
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
    .get("/followups/:id/samples", idInPath, async (c) => {
      const { id } = c.req.valid("param");
      return c.body(samplesCsv(await followUpCandidate(session, id)), 200, {
        "Content-Type": "text/csv; charset=utf-8",
        "Content-Disposition": `attachment; filename="followup-${id}-samples.csv"`,
      });
    });
