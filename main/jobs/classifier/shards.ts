import { once } from "node:events";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Model } from "../../../core/classifier/architecture.ts";
import {
  type Batch,
  type ShardResult,
  type ShardThread,
  shardGradient,
} from "../../../core/classifier/backpropagation.ts";

/** A shard takes some tens of milliseconds. A thread this late is given up, and the trainer does its work. */
const PATIENCE_MS = 30_000;

export interface ShardTask {
  port: MessagePort;
  /** Shared memory, set to 1 once an answer is posted: the trainer never returns to its event loop. */
  answered: Int32Array;
}

export function serveShards({ port, answered }: ShardTask): void {
  port.on("message", ({ model, shard }: { model: Model; shard: Batch }) => {
    try {
      port.postMessage(shardGradient(model, shard));
    } finally {
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    }
  });
}

/** The thread ends with the one that started it. */
export async function startShardThread(script: string): Promise<ShardThread> {
  const { port1: port, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData: ShardTask = { port: port2, answered };
  const worker = new Worker(script, { workerData, transferList: [port2] });
  await once(worker, "message");
  worker.unref();
  let alive = true;
  return {
    begin(model, shard) {
      Atomics.store(answered, 0, 0);
      if (alive) port.postMessage({ model, shard });
    },
    finish() {
      if (!alive) return undefined;
      Atomics.wait(answered, 0, 0, PATIENCE_MS);
      const result = receiveMessageOnPort(port)?.message as ShardResult | undefined;
      alive = result !== undefined;
      return result;
    },
  };
}
