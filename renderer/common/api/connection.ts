import { onlineManager } from "@tanstack/react-query";
import { createStore } from "../store.ts";

const RETRY_MS = 1000;
/** A tunnel that has died can leave a request open for minutes. */
export const MOST_SILENCE_MS = 20_000;

/** Flyby did not answer, or was started again and no longer knows this window's token. */
export class ConnectionLost extends Error {
  constructor(cause?: unknown) {
    super("Flyby does not answer. If it was stopped, start it again and open the address it prints.", { cause });
  }
}

const state = createStore<"connected" | "lost" | "other workspace">("connected");
export const useConnection = state.useValue;

let ownWorkspace: string | undefined;
let restored = Promise.resolve();

// Queries pause while Flyby is away. Whether the machine is on a network is of no account.
onlineManager.setEventListener(() => undefined);

export function rememberWorkspace(path: string): void {
  ownWorkspace ??= path;
}

async function answeringWorkspace(): Promise<string | undefined> {
  try {
    const reply = await fetch("/api/workspace", { signal: AbortSignal.timeout(MOST_SILENCE_MS) });
    return reply.ok ? (await reply.json()).path : undefined;
  } catch {
    return undefined;
  }
}

async function reconnect(): Promise<void> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    const path = await answeringWorkspace();
    // In another workspace the same numbers are other triggers, and waiting labels would fall on those.
    if (path !== undefined && path === (ownWorkspace ?? path)) break;
    state.set(path === undefined ? "lost" : "other workspace");
  }
  state.set("connected");
  onlineManager.setOnline(true);
}

/** Notes the loss, starts trying again, and gives the error to throw. */
export function loseConnection(cause?: unknown): ConnectionLost {
  if (state.get() === "connected") {
    state.set("lost");
    onlineManager.setOnline(false);
    restored = reconnect();
  }
  return new ConnectionLost(cause);
}

/** Sends `request` when Flyby is there, and again after each loss of the connection. It must be safe to repeat. */
export async function whenConnected<T>(request: () => Promise<T>): Promise<T> {
  for (;;) {
    await restored;
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof ConnectionLost)) throw error;
    }
  }
}
