import { QueryClient } from "@tanstack/react-query";
import { hc } from "hono/client";
import type { Api } from "../../../main/api/app.ts";
import { abortableFetch } from "./abortable-fetch.ts";
import { ConnectionLost, loseConnection } from "./connection.ts";

export const api = hc<Api>("/", { fetch: abortableFetch }).api;

// A query waits out a lost connection; a refusal will not change on a second try. An action fails at once, and says so.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: (_, error) => error instanceof ConnectionLost, retryDelay: 0 },
    mutations: { networkMode: "always" },
  },
});

type Reply = { ok: boolean; status: number; json(): Promise<unknown> };
type Body<R extends Reply> = R extends { ok: false } ? never : Awaited<ReturnType<R["json"]>>;

function explainSilence(cause: unknown): never {
  const isWithdrawn = cause instanceof DOMException && cause.name === "AbortError";
  throw isWithdrawn || cause instanceof SyntaxError ? cause : loseConnection(cause);
}

/** Throws Flyby's own message for a request that it refused. */
export async function accepted<R extends Reply>(request: Promise<R>): Promise<R> {
  const reply = await request.catch(explainSilence);
  if (reply.status === 401) throw loseConnection();
  if (reply.ok) return reply;
  const body = (await reply.json().catch(() => null)) as { error?: unknown } | null;
  throw new Error(typeof body?.error === "string" ? body.error : `The request failed with status ${reply.status}.`);
}

export async function answer<R extends Reply>(request: Promise<R>): Promise<Body<R>> {
  return (await (await accepted(request)).json().catch(explainSilence)) as Body<R>;
}

export const byId = (id: number) => ({ param: { id: String(id) } });
