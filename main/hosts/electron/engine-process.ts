import { utilityProcess } from "electron";
import { installedPath } from "../../installation/paths.ts";
import { contentsOf, type FileChoice, type ToEngine, type ToShell } from "./messages.ts";

/** After this it is killed, which a workspace survives. */
const CLOSING_MS = 15_000;

export type EngineProcess = {
  path: string;
  answer(request: Request, signal: AbortSignal): Promise<Response>;
  close(): Promise<void>;
};

type Shell = {
  chooseFiles(choice: FileChoice): Promise<string[]>;
  /** The engine ended, after it had opened its workspace, and nobody had asked it to. */
  onCrash(engine: EngineProcess): void;
};

const stopped = () => Response.json({ error: "Flyby's engine has stopped." }, { status: 503 });

/** Starts an engine (engine.ts) on a workspace. Fails, with the cause, unless the engine has opened it. */
export async function startEngine(path: string, shell: Shell): Promise<EngineProcess> {
  const child = utilityProcess.fork(installedPath("dist/main/engine.js"), [path], {
    serviceName: "Flyby engine",
    allowLoadingUnsignedLibraries: true,
  });
  const waiting = new Map<number, (response: Response) => void>();
  const [opened, ended] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  let state: "opening" | "open" | "closing" | "ended" = "opening";
  let lastId = 0;
  const send = (message: ToEngine) => state === "ended" || child.postMessage(message);

  const engine: EngineProcess = {
    path,
    async answer(request, signal) {
      const [id, contents] = [++lastId, await contentsOf(request)];
      if (state !== "open") return stopped();
      if (signal.aborted) return Response.error();
      send({ kind: "request", id, url: request.url, method: request.method, ...contents });
      signal.addEventListener("abort", () => send({ kind: "abort", id }));
      return new Promise((resolve) => waiting.set(id, resolve));
    },
    async close() {
      if (state === "ended") return;
      state = "closing";
      send({ kind: "close" });
      const timer = setTimeout(() => child.kill(), CLOSING_MS);
      await ended.promise;
      clearTimeout(timer);
    },
  };

  child.on("message", (message: ToShell) => {
    if (message.kind === "opened") {
      state = "open";
      opened.resolve();
    } else if (message.kind === "refused") {
      opened.reject(new Error(message.cause));
      void engine.close();
    } else if (message.kind === "choose") {
      void shell.chooseFiles(message.choice).then((paths) => send({ kind: "chosen", id: message.id, paths }));
    } else {
      waiting.get(message.id)?.(new Response(message.body, { status: message.status, headers: message.headers }));
      waiting.delete(message.id);
    }
  });
  // Unheard, V8's fatal error in the engine would be thrown here. "exit" follows it.
  child.on("error", () => {});
  child.on("exit", (status) => {
    const hasCrashed = state === "open";
    state = "ended";
    opened.reject(new Error(`${path}: Flyby's engine ended as it started, with status ${status}.`));
    for (const resolve of waiting.values()) resolve(stopped());
    ended.resolve();
    if (hasCrashed) shell.onCrash(engine);
  });
  await opened.promise;
  return engine;
}
