// Runs a built Electron shell under Node, on a stand-in for Electron, and prints what its window would get.
// Usage: drive-shell.ts ELECTRON_JS WORKSPACE_WITH_STRAIN
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { registerHooks } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { Run } from "../../main/api/types.ts";
import { app, engines, handlers, menuItems, picks, shown } from "./electron-stand-in.ts";

const [entry = "", workspace = ""] = process.argv.slice(2);
const standIn = import.meta.resolve("./electron-stand-in.ts");
registerHooks({ resolve: (name, context, next) => next(name === "electron" ? standIn : name, context) });

// The page's own fetch, which here waits for the engine's answer even after an abort.
Object.assign(globalThis, {
  location: new URL("app://flyby/"),
  fetch: (url: string, init?: RequestInit) => handlers.get("app")!(new Request(new URL(url, "app://flyby/"), init)),
});
const { abortableFetch } = await import("../../renderer/common/api/abortable-fetch.ts");

async function ask<T>(url: string, body?: object): Promise<T> {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(url, body && post);
  if (!response.ok) throw new Error(`${url}: ${await response.text()}`);
  return response.json();
}

const openPath = async () => (await ask<{ path: string }>("/api/workspace")).path;
const next = async (event: string): Promise<string> => (await once(shown, event))[0];
const beside = (name: string) => join(dirname(workspace), name);

// As a Linux file manager opens a file.
process.argv = [process.execPath, pathToFileURL(workspace).href];
const [address] = await Promise.all([next("load"), import(pathToFileURL(entry).href)]);
const page = await (await fetch(address)).text();

let run = await ask<Run>("/api/runs", { settings: { slides: 0 }, threads: 1, fresh: true });
writeFileSync(
  beside("notes.flyby"),
  "These are notes, long enough to be taken for the header of a database.\n".repeat(9),
);
// As macOS opens a file.
app.emit("open-file", { preventDefault() {} }, beside("notes.flyby"));
const badWorkspace = { said: await next("error box"), open: await openPath() };
do {
  await sleep(100);
  run = await ask(`/api/runs/${run.id}`);
} while (run.status === "running");

const giveUp = new AbortController();
const followup = abortableFetch(`/api/followups/${run.triggers[0]!.id}`, { method: "POST", signal: giveUp.signal });
await openPath();
giveUp.abort();
const abortedFollowup = await (await followup).text();

picks.push(beside("strain"));
const { paths: chosen } = await ask<{ paths: string[] }>("/api/dialogs/open", { kind: "folder" });

picks.push(workspace, beside("other"));
menuItems.find(({ label }) => label === "New Workspace…")!.click!();
const [warning] = await Promise.all([next("message box"), next("load")]);
const newWorkspace = { said: warning, open: await openPath(), runs: await ask<Run[]>("/api/runs") };

engines.at(-1)!.kill();
const [apology] = await Promise.all([next("error box"), next("load")]);
const crash = { said: apology, open: await openPath() };

const report = { page, run, badWorkspace, abortedFollowup, chosen, newWorkspace, crash };
export type ShellReport = typeof report;
process.stdout.write(JSON.stringify(report), () => app.emit("window-all-closed"));
