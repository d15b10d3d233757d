import type { Detector } from "../detector/network.ts";
import { DEFAULT_SIMULATION, type EventKind, simulationSettings } from "./settings.ts";

const SEED = 2;
const SECONDS = 720;

/**
 * Few signals, and one to a chunk: slides pair one signal's H1 with another's L1, and a background that is full of
 * such pairs misjudges every ranking. The two glitches at 655 s strike together, which by chance takes days.
 */
const EVENTS: [kind: EventKind, seconds: number, snr: number, detector?: Detector][] = [
  ["flyby", 47.3, 9],
  ["koiFish", 101.8, 120, "H1"],
  ["chirp", 139.6, 20],
  ["blip", 203.1, 18, "L1"],
  ["flyby", 311.4, 18],
  ["scatteredLight", 372.5, 30, "L1"],
  ["tomte", 418.9, 15, "L1"],
  ["flyby", 489.2, 11],
  ["whistle", 571.7, 24, "H1"],
  ["blip", 655.2, 14, "H1"],
  ["tomte", 655.23, 16, "L1"],
];

/** Twelve minutes of O3 noise, with some of all that an analyst meets. */
export function demoSimulation() {
  return simulationSettings({
    seed: SEED,
    seconds: SECONDS,
    rateHz: 2048,
    noise: "O3",
    perHour: { blip: 8, tomte: 8, koiFish: 2, scatteredLight: 10 },
    events: EVENTS.map(([kind, seconds, snr, detector]) => ({
      kind,
      gps: DEFAULT_SIMULATION.startGps + seconds,
      snr,
      detector,
    })),
  });
}

/** Few, since the window waits for them. */
export const DEMO_INJECTIONS = 150;
