import { type ByDetector, DETECTORS, type Detector, isDetector } from "../detector/network.ts";
import type { CurveTable } from "../detector/noise-curve.ts";
import { NOISE_MODELS, type NoiseModel } from "../detector/noise-models.ts";
import { InputError } from "../input-error.ts";
import { Random } from "../numerics/random.ts";
import { isFftSize } from "../signal/fft.ts";
import { GLITCH_KINDS } from "./glitch.ts";
import { checkPopulation, PAPER_POPULATION, type Population } from "./population.ts";

export const EVENT_KINDS = ["flyby", "chirp", ...GLITCH_KINDS] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

/** An event at a chosen time. `snr` is the network's; a glitch needs its `detector`. The rest is drawn. */
export type PlacedEvent = { kind: EventKind; gps: number; snr?: number; detector?: Detector };

/** Plain JSON. */
export type SimulationSettings = {
  seed: number;
  startGps: number;
  seconds: number;
  rateHz: number;
  detectors: Detector[];
  noise: NoiseModel;
  /** The user's curves, which take the model's place in their detectors. */
  curves: ByDetector<CurveTable>;
  /** The r.m.s. relative change in the noise's amplitude, over minutes to an hour. */
  drift: number;
  /** Glitches count in each detector. A kind that is left out does not occur. */
  perHour: Partial<Record<EventKind, number>>;
  /** Of the fly-bys. */
  population: Population;
  events: PlacedEvent[];
};

export const DEFAULT_SIMULATION: SimulationSettings = {
  seed: 1,
  startGps: 1_187_000_000,
  seconds: 1024,
  rateHz: 4096,
  detectors: [...DETECTORS],
  noise: "O2",
  curves: {},
  drift: 0.05,
  perHour: { flyby: 12, chirp: 3, blip: 4, tomte: 4, koiFish: 2, scatteredLight: 10, whistle: 1, veryLoud: 2 },
  population: PAPER_POPULATION,
  events: [],
};

export const MOST_SIMULATED_SECONDS = 30 * 86_400;
const MOST_PER_HOUR = 3600;

function demand(name: string, value: unknown, isMet: boolean, expected: string): void {
  if (!isMet) throw new InputError(`The simulation's ${name} must be ${expected}, not ${JSON.stringify(value)}.`);
}

function demandWhole(name: string, value: number, low: number, high: number): void {
  demand(
    name,
    value,
    Number.isInteger(value) && value >= low && value <= high,
    `a whole number from ${low} to ${high}`,
  );
}

/** Fills in the defaults, and checks the result. */
export function simulationSettings(given: Partial<SimulationSettings> = {}): SimulationSettings {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  const settings: SimulationSettings = { ...DEFAULT_SIMULATION, ...Object.fromEntries(stated) };
  const { startGps, seconds, rateHz, detectors, noise, drift } = settings;
  const names = Object.keys(DEFAULT_SIMULATION);
  for (const [name] of stated) demand("settings", name, names.includes(name), `among ${names.join(", ")}`);
  demand("seed", settings.seed, Number.isSafeInteger(settings.seed), "a whole number");
  demandWhole("start", startGps, 100_000_000, 4_000_000_000);
  demandWhole("length in seconds", seconds, 1, MOST_SIMULATED_SECONDS);
  demandWhole("rate in Hz", rateHz, 1024, 16_384);
  demand("rate in Hz", rateHz, isFftSize(16 * rateHz), "even with no prime factor above 5, such as 4096");
  const areDistinct = detectors.length > 0 && new Set(detectors).size === detectors.length;
  demand(
    "detectors",
    detectors,
    areDistinct && detectors.every(isDetector),
    `some of ${DETECTORS.join(", ")}, once each`,
  );
  demand("noise", noise, NOISE_MODELS.includes(noise), `one of ${NOISE_MODELS.join(", ")}`);
  for (const name of Object.keys(settings.curves)) demand("curves", name, isDetector(name), "named by detector");
  demand("drift", drift, drift >= 0 && drift <= 0.5, "from 0 to 0.5");
  const demandKind = (kind: string) =>
    demand("kinds of event", kind, EVENT_KINDS.includes(kind as EventKind), `among ${EVENT_KINDS.join(", ")}`);
  for (const [kind, rate = 0] of Object.entries(settings.perHour)) {
    demandKind(kind);
    demand(`${kind} rate`, rate, rate >= 0 && rate <= MOST_PER_HOUR, `from 0 to ${MOST_PER_HOUR} an hour`);
  }
  for (const { kind, gps, snr = 1, detector } of settings.events) {
    demandKind(kind);
    demand(
      `${kind} time`,
      gps,
      gps >= startGps && gps < startGps + seconds,
      `from ${startGps} to ${startGps + seconds}`,
    );
    demand(`${kind} SNR`, snr, snr > 0 && Number.isFinite(snr), "above 0");
    if (kind === "flyby" || kind === "chirp") continue;
    demand(`${kind} detector`, detector, detectors.includes(detector!), `one of ${detectors.join(", ")}`);
  }
  checkPopulation(settings.population);
  return settings;
}

/**
 * Part of a simulation's name. Raise it whenever the same settings come to give other events or samples: a workspace
 * keeps truth and labels by name.
 */
const SIMULATOR_VERSION = 2;

/** Short, and the same for the same settings in whatever order their keys come. */
export function simulationId(settings: SimulationSettings): string {
  const text = JSON.stringify(settings, (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
  return `seed${settings.seed}-${new Random(text, SIMULATOR_VERSION).uint32().toString(16).padStart(8, "0")}`;
}
