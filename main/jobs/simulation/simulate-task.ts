import type { Detector } from "../../../core/detector/network.ts";
import type { SimulationSettings } from "../../../core/simulation/settings.ts";
import { type SimulatedEvent, Simulation } from "../../../core/simulation/simulation.ts";

export type SimulatedFile = {
  path: string;
  settings: SimulationSettings;
  detector: Detector;
  startGps: number;
  seconds: number;
  /** Shared memory: the seconds written so far, over all files. */
  doneSeconds: Int32Array;
};

/** Writes one detector's file, and gives the events of its time. `beforeSlice` cancels by throwing. */
export async function simulateFile(
  { path, settings, doneSeconds, ...file }: SimulatedFile,
  beforeSlice?: () => Promise<void>,
): Promise<SimulatedEvent[]> {
  const { writeGwoscHdf5 } = await import("../../formats/gwosc-hdf5-writer.ts");
  const simulation = new Simulation(settings);
  await writeGwoscHdf5(path, {
    ...file,
    rateHz: settings.rateHz,
    simulation: simulation.id,
    async strain(startGps, seconds) {
      await beforeSlice?.();
      Atomics.add(doneSeconds, 0, seconds);
      return simulation.strain(file.detector, startGps, seconds);
    },
  });
  return simulation.truth({ startGps: file.startGps, endGps: file.startGps + file.seconds });
}
