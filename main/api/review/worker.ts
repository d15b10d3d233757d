import { Pool } from "../../jobs/pool/pool.ts";

const IDLE_MS = 60_000;

let kept: { pool: Pool; users: number; timer?: NodeJS.Timeout } | undefined;

/** One thread, kept for a while with its network loaded, so that the next trigger need not wait for that. */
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
