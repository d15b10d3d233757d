import { Hono } from "hono";
import * as z from "zod";
import { DETECTORS } from "../../../core/detector/network.ts";
import { EXAMPLE_CLASSES } from "../../../core/review/example-classes.ts";
import { SOURCES } from "../../../core/review/subject.ts";
import { deleteCatalog, listCatalogs } from "../../store/catalogs.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import { idInPath, valid } from "../validate.ts";
import { importCatalog } from "./catalogs.ts";
import { detailsOf, keyAtTime } from "./details.ts";
import { subjectEvidence } from "./evidence.ts";
import { guideExample, practiceExample } from "./examples.ts";
import { subjectFits } from "./fits.ts";
import { candidateKind } from "./kind.ts";
import { changeLabels } from "./labelling.ts";
import { likeness, modelInput, thumbnails } from "./model-views.ts";
import { queueOf } from "./queue.ts";
import { encodeEvidence } from "./triggers.ts";

const MOST_AT_ONCE = 5000;

const key = z.string().max(50);
const subjectInPath = valid("param", z.object({ id: z.coerce.number<string>().int().positive(), key }));
const change = z.object({
  key,
  label: z.string().max(100).nullable().optional(),
  detector: z.enum(DETECTORS).nullable().optional(),
  note: z.string().nullable().optional(),
  addedNote: z.string().optional(),
});

export function reviewRoutes(session: Session) {
  const inRun = ({ id }: { id: number }) => [session.db(), requireRun(session, id)] as const;
  const atSubject = (param: { id: number; key: string }) => [...inRun(param), param.key] as const;
  return new Hono()
    .get("/review/:id/queue", idInPath, valid("query", z.object({ source: z.enum(SOURCES) })), (c) =>
      c.json(queueOf(...inRun(c.req.valid("param")), c.req.valid("query").source)),
    )
    .get("/review/:id/jump", idInPath, valid("query", z.object({ to: z.string().max(100) })), (c) =>
      c.json({ key: keyAtTime(...inRun(c.req.valid("param")), c.req.valid("query").to) }),
    )
    .post("/review/:id/labels", idInPath, valid("json", z.array(change).max(MOST_AT_ONCE)), (c) =>
      c.json(changeLabels(...inRun(c.req.valid("param")), c.req.valid("json"))),
    )
    .post("/review/:id/thumbnails", idInPath, valid("json", z.array(key).max(MOST_AT_ONCE)), async (c) =>
      c.json(await thumbnails(...inRun(c.req.valid("param")), c.req.valid("json"))),
    )
    .get("/review/:id/subjects/:key", subjectInPath, (c) => c.json(detailsOf(...atSubject(c.req.valid("param")))))
    .get("/review/:id/subjects/:key/evidence", subjectInPath, async (c) =>
      c.json(encodeEvidence(await subjectEvidence(...atSubject(c.req.valid("param")), c.req.raw.signal))),
    )
    .get("/review/:id/subjects/:key/input", subjectInPath, async (c) =>
      c.json(await modelInput(...atSubject(c.req.valid("param")))),
    )
    .get("/review/:id/subjects/:key/alike", subjectInPath, async (c) =>
      c.json(await likeness(session, requireRun(session, c.req.valid("param").id), c.req.valid("param").key)),
    )
    .get("/review/:id/subjects/:key/fits", subjectInPath, async (c) =>
      c.json(await subjectFits(...atSubject(c.req.valid("param")), c.req.raw.signal)),
    )
    .get("/review/:id/subjects/:key/kind", subjectInPath, async (c) =>
      c.json(await candidateKind(...atSubject(c.req.valid("param")), c.req.raw.signal)),
    )
    .get("/guide/:label", valid("param", z.object({ label: z.enum(EXAMPLE_CLASSES) })), async (c) =>
      c.json(await guideExample(c.req.valid("param").label)),
    )
    .get("/practice/:id", idInPath, async (c) => c.json(await practiceExample(c.req.valid("param").id)))
    .get("/catalogs", (c) => c.json(listCatalogs(session.db())))
    .post("/catalogs", valid("json", z.object({ path: z.string().min(1) })), (c) =>
      c.json(importCatalog(session, c.req.valid("json").path)),
    )
    .delete("/catalogs/:id", idInPath, (c) => {
      deleteCatalog(session.db(), c.req.valid("param").id);
      return c.json({});
    });
}
