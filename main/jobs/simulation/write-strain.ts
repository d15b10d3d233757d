import { setImmediate as breathe } from "node:timers/promises";
import type { SimulationSettings } from "../../../core/simulation/settings.ts";
import { EVENT_BLOCK_SECONDS, type SimulatedEvent } from "../../../core/simulation/simulation.ts";
import { Pool } from "../pool/pool.ts";
import { drawEvents, type SimulatedFile, simulateFile } from "./simulate-task.ts";

const DRAWING_SECONDS = 8 * EVENT_BLOCK_SECONDS;
const PROGRESS_MS = 200;

/** The events are drawn first and once, since each detector's file needs the same ones. */
export type StrainWork = {
  settings: SimulationSettings;
  filesWith(events: SimulatedEvent[]): SimulatedFile[];
  report(): void;
  signal: AbortSignal | undefined;
};

function* drawings(settings: SimulationSettings) {
  const { startGps, seconds } = settings;
  for (let gps = startGps - (startGps % DRAWING_SECONDS); gps < startGps + seconds; gps += DRAWING_SECONDS)
    yield { settings, span: { startGps: gps, endGps: gps + DRAWING_SECONDS } };
}

export async function writeHere({ settings, filesWith, report, signal }: StrainWork): Promise<SimulatedEvent[]> {
  const pause = async () => {
    await breathe();
    signal?.throwIfAborted();
    report();
  };
  const events: SimulatedEvent[] = [];
  for (const drawing of drawings(settings)) {
    await pause();
    events.push(...drawEvents(drawing));
  }
  for (const file of filesWith(events)) await simulateFile(file, pause);
  return events;
}

/** A file is a task, and its thread writes it: one writer for all would be the slowest part. */
export async function writeOnThreads(
  { settings, filesWith, report, signal }: StrainWork,
  threads: number,
): Promise<SimulatedEvent[]> {
  signal?.throwIfAborted();
  const pool = new Pool(threads);
  const close = () => void pool.close();
  signal?.addEventListener("abort", close);
  const timer = setInterval(report, PROGRESS_MS);
  try {
    const events: SimulatedEvent[] = [];
    for await (const own of pool.inOrder("drawEvents", drawings(settings))) events.push(...own);
    for await (const _ of pool.inOrder("simulateFile", filesWith(events))) report();
    return events;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    clearInterval(timer);
    signal?.removeEventListener("abort", close);
    await pool.close();
  }
}
