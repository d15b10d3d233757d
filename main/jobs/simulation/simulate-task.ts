import type { Detector } from "../../../core/detector/network.ts";
import type { SimulationSettings } from "../../../core/simulation/settings.ts";
import { type SimulatedEvent, Simulation } from "../../../core/simulation/simulation.ts";
import type { Span } from "../../../core/time/segments.ts";

export type SimulatedFile = {
  path: string;
  settings: SimulationSettings;
  detector: Detector;
  startGps: number;
  seconds: number;
  /** All that reach its time. */
  events: SimulatedEvent[];
  /** Shared memory: the seconds written so far, over all files. */
  doneSeconds: Int32Array;
};

export function drawEvents({ settings, span }: { settings: SimulationSettings; span: Span }): SimulatedEvent[] {
  return new Simulation(settings).truth(span);
}

/** Writes one detector's file. `beforeSlice` cancels by throwing. */
export async function simulateFile(
  { path, settings, events, doneSeconds, ...file }: SimulatedFile,
  beforeSlice?: () => Promise<void>,
): Promise<void> {
  const { writeGwoscHdf5 } = await import("../../formats/gwosc-hdf5-writer.ts");
  const simulation = new Simulation(settings);
  let slice: Float64Array | undefined;
  await writeGwoscHdf5(path, {
    ...file,
    rateHz: settings.rateHz,
    simulation: simulation.id,
    async strain(startGps, seconds) {
      await beforeSlice?.();
      Atomics.add(doneSeconds, 0, seconds);
      // Left to the collector, each slice would take new pages.
      (slice?.buffer as ArrayBuffer | undefined)?.transfer(0);
      slice = simulation.strain(file.detector, startGps, seconds, events);
      return slice;
    },
  });
}
