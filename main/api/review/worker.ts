import { InputError } from "../../../core/input-error.ts";
import { Pool } from "../../jobs/pool/pool.ts";

const IDLE_MS = 60_000;

let kept: { pool: Pool; users: number; timer?: NodeJS.Timeout } | undefined;

/** One thread, kept for a while with its model loaded, so that the next trigger need not wait for that. */
export async function onWorker<T>(work: (pool: Pool) => Promise<T>): Promise<T> {
  kept ??= { pool: new Pool(1), users: 0 };
  const own = kept;
  clearTimeout(own.timer);
  own.users++;
  try {
    return await work(own.pool);
  } finally {
    const close = () => {
      kept = undefined;
      void own.pool.close();
    };
    if (--own.users === 0) own.timer = setTimeout(close, IDLE_MS).unref();
  }
}

let lastTurn: Promise<unknown> = Promise.resolve();

/** One at a time, and none that the analyst has left: a key held down must not read the strain of every row. */
export function inTurn<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  const result = lastTurn.then(() => {
    if (signal?.aborted) throw new InputError("The request was withdrawn.");
    return work();
  });
  lastTurn = result.catch(() => {});
  return result;
}
