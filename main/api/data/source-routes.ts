import { Hono } from "hono";
import * as z from "zod";
import { DETECTORS } from "../../../core/detector/network.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { latestFetch, previewFetch, startFetch } from "./fetch.ts";
import { addLists, changeList, listsOverview, removeList } from "./segment-lists.ts";

const meaning = z.enum(["good", "vetoed"]);
const addition = z.object({ paths: z.array(z.string().min(1)).min(1), meaning, isSaid: z.boolean().optional() });
const use = z.object({ detector: z.enum(DETECTORS).nullable(), meaning, isApplied: z.boolean() });

const wanted = { detectors: z.array(z.enum(DETECTORS)).min(1), rateKHz: z.literal([4, 16]) };
const fetchRequest = z.union([
  z.object({ event: z.string().min(1).max(100), seconds: z.number().positive(), ...wanted }),
  z.object({ startGps: z.number().nonnegative(), endGps: z.number().positive(), ...wanted }),
]);

/** Where data comes from, beside strain files: segment lists, and GWOSC. */
export const sourceRoutes = (session: Session) =>
  new Hono()
    .get("/lists", (c) => c.json(listsOverview(session)))
    .post("/lists", valid("json", addition), async (c) => {
      const order = c.req.valid("json");
      return c.json(await addLists(session, order.paths, order.meaning, order.isSaid));
    })
    .put("/lists/:id", idInPath, valid("json", use), (c) =>
      c.json(changeList(session, c.req.valid("param").id, c.req.valid("json"))),
    )
    .delete("/lists/:id", idInPath, (c) => c.json(removeList(session, c.req.valid("param").id)))
    .get("/fetch", (c) => c.json({ latest: latestFetch(session) }))
    .post("/fetch/preview", valid("json", fetchRequest), async (c) =>
      c.json(await previewFetch(session, c.req.valid("json"))),
    )
    .post("/fetch", valid("json", fetchRequest), async (c) => {
      const request = c.req.valid("json");
      return c.json(startFetch(session, request, await previewFetch(session, request)).info);
    });
