import { Hono } from "hono";
import * as z from "zod";
import { InputError } from "../../../core/input-error.ts";
import { VERSION } from "../../installation/version.ts";
import { defaultThreads } from "../../jobs/pool/pool.ts";
import { NotFound } from "../not-found.ts";
import type { Session } from "../session.ts";
import type { WorkspaceInfo } from "../types.ts";
import { idInPath, valid } from "../validate.ts";
import { listFolder } from "./folders.ts";

/** What the window asks of the machine that it runs on. */
export const machineRoutes = (session: Session) =>
  new Hono()
    .get("/workspace", (c) => {
      const info: WorkspaceInfo = {
        path: session.path,
        version: VERSION,
        cores: defaultThreads(),
        hasNativeDialogs: !!session.chooseFiles,
      };
      return c.json(info);
    })
    .get("/folders", valid("query", z.object({ path: z.string().optional() })), (c) =>
      c.json(listFolder(c.req.valid("query").path)),
    )
    .post("/dialogs/open", valid("json", z.object({ kind: z.enum(["files", "folder"]) })), async (c) => {
      if (!session.chooseFiles) throw new InputError("This host has no file dialog of its own.");
      return c.json({ paths: await session.chooseFiles(c.req.valid("json").kind) });
    })
    .get("/jobs", (c) => c.json(session.jobs.all().map((job) => job.info)))
    .post("/jobs/:id/cancel", idInPath, async (c) => {
      const job = session.jobs.all().find(({ info }) => info.id === c.req.valid("param").id);
      if (!job) throw new NotFound("There is no such job.");
      await job.cancel();
      return c.json(job.info);
    });
