import { type ByDetector, type Detector, mapDetectors } from "../detector/network.ts";
import { curveFromTable, type NoiseCurve, spectrumOf } from "../detector/noise-curve.ts";
import { modelCurve } from "../detector/noise-models.ts";
import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { InputError } from "../input-error.ts";
import { Random } from "../numerics/random.ts";
import { contains, type Span, widen } from "../time/segments.ts";
import type { Snrs } from "../waveform/snr.ts";
import { addChirp, CHIRP_LEAD_SECONDS, type Chirp, drawChirp } from "./chirp.ts";
import { GaussianNoise } from "./gaussian-noise.ts";
import { addGlitch, drawGlitch, type Glitch, type GlitchKind } from "./glitch.ts";
import { addInjection, atDistance, drawInjection, type Injection } from "./injection.ts";
import {
  EVENT_KINDS,
  type PlacedEvent,
  type SimulationSettings,
  simulationId,
  simulationSettings,
} from "./settings.ts";

/** Plain JSON. `snrs` has the detectors that the event is in; a signal's `gps` is at the Earth's centre. */
export type SimulatedEvent = Snrs & { gps: number } & (
    | { kind: "flyby"; parameters: Pick<Injection, "source" | "place"> }
    | { kind: "chirp"; parameters: Pick<Chirp, "source" | "place"> }
    | { kind: GlitchKind; parameters: Glitch }
  );

/** Events are drawn a block at a time, counted from GPS 0. */
export const EVENT_BLOCK_SECONDS = 64;
/** No event's strain lies further than this from its time. */
export const EVENT_REACH_SECONDS = CHIRP_LEAD_SECONDS + 1;
/** Random events keep this far from the ends, where a search cannot look. */
const MARGIN_SECONDS = 4;
const DRIFT_WAVES = 6;

/** Simulated strain and the truth about it. Any span can be asked for, in any order, with the same result. */
export class Simulation {
  readonly settings: SimulationSettings;
  readonly id: string;
  readonly span: Span;
  readonly #curves: ByDetector<NoiseCurve>;
  readonly #drifts: ByDetector<{ radiansPerSecond: number; phase: number }[]>;
  readonly #noises: ByDetector<GaussianNoise> = {};
  readonly #recentBlocks = new Map<number, SimulatedEvent[]>();

  constructor(given: Partial<SimulationSettings> = {}) {
    this.settings = simulationSettings(given);
    this.id = simulationId(this.settings);
    const { seed, startGps, seconds, detectors, curves, noise } = this.settings;
    this.span = { startGps, endGps: startGps + seconds };
    this.#curves = mapDetectors(detectors, (name) =>
      curves[name] ? curveFromTable(curves[name]) : modelCurve(noise, name),
    );
    this.#drifts = mapDetectors(detectors, (detector) => {
      const random = new Random(seed, "drift", detector);
      return Array.from({ length: DRIFT_WAVES }, () => ({
        radiansPerSecond: (2 * Math.PI) / random.logUniform(120, 3600),
        phase: random.uniform(0, 2 * Math.PI),
      }));
    });
  }

  /** The events whose times lie in `span`, in order. */
  truth(span: Span = this.span): SimulatedEvent[] {
    const events: SimulatedEvent[] = [];
    const end = Math.min(span.endGps, this.span.endGps) / EVENT_BLOCK_SECONDS;
    for (
      let block = Math.floor(Math.max(span.startGps, this.span.startGps) / EVENT_BLOCK_SECONDS);
      block < end;
      block++
    ) {
      events.push(...this.#eventsOf(block).filter((event) => contains(span, event.gps)));
    }
    return events;
  }

  /**
   * Starts at the sample nearest to `fromGps`. Outside the simulation's span there is only noise.
   * `drawn` spares drawing the events again: it must hold all of the truth that reaches this time.
   */
  strain(detector: Detector, fromGps: number, seconds: number, drawn?: readonly SimulatedEvent[]): Float64Array {
    const { seed, rateHz, drift } = this.settings;
    const curve = this.#curves[detector];
    if (!curve) throw new InputError(`This simulation has no ${detector}.`);
    const startGps = Math.round(fromGps * rateHz) / rateHz;
    this.#noises[detector] ??= new GaussianNoise(seed, detector, curve, rateHz);
    const samples = this.#noises[detector].strain(startGps, seconds);
    if (drift > 0) this.#applyDrift(samples, detector, startGps);
    const grid = { startGps, rateHz };
    const reach = widen({ startGps, endGps: startGps + seconds }, EVENT_REACH_SECONDS);
    for (const event of drawn?.filter(({ gps }) => contains(reach, gps)) ?? this.truth(reach)) {
      if (event.snrs[detector] === undefined) continue;
      if (event.kind === "flyby") addInjection(samples, grid, event.parameters, detector);
      else if (event.kind === "chirp") addChirp(samples, grid, event.parameters, detector);
      else addGlitch(samples, grid, event.parameters, this.noiseAt(detector, event.gps));
    }
    return samples;
  }

  /** The true spectrum at that time, drift included, up to 1024 Hz or Nyquist. */
  noiseAt(detector: Detector, gps: number): NoiseSpectrum {
    const { stepHz, asd } = spectrumOf(this.#curves[detector]!);
    const gain = this.#gain(detector, gps);
    return { stepHz, asd: asd.subarray(0, this.settings.rateHz / 2 / stepHz + 1).map((level) => gain * level) };
  }

  #gain(detector: Detector, gps: number): number {
    const sum = this.#drifts[detector]!.reduce(
      (total, wave) => total + Math.sin(wave.radiansPerSecond * gps + wave.phase),
      0,
    );
    return Math.exp(this.settings.drift * Math.sqrt(2 / DRIFT_WAVES) * sum);
  }

  /** The gain runs straight between whole GPS seconds. */
  #applyDrift(samples: Float64Array, detector: Detector, startGps: number): void {
    const { rateHz } = this.settings;
    let second = Math.floor(startGps);
    for (let first = Math.round((second - startGps) * rateHz); first < samples.length; first += rateHz, second++) {
      const gain = this.#gain(detector, second);
      const slope = (this.#gain(detector, second + 1) - gain) / rateHz;
      const end = Math.min(samples.length, first + rateHz);
      for (let i = Math.max(0, first); i < end; i++) samples[i]! *= gain + slope * (i - first);
    }
  }

  #eventsOf(block: number): SimulatedEvent[] {
    const kept = this.#recentBlocks.get(block);
    if (kept) return kept;
    const span = { startGps: block * EVENT_BLOCK_SECONDS, endGps: (block + 1) * EVENT_BLOCK_SECONDS };
    const events = [...this.settings.events.filter(({ gps }) => contains(span, gps)), ...this.#arrivals(span)]
      .map((event) => this.#draw(event))
      .sort((a, b) => a.gps - b.gps);
    if (this.#recentBlocks.size >= 128) this.#recentBlocks.clear();
    this.#recentBlocks.set(block, events);
    return events;
  }

  /** Each kind, in each detector, is a Poisson stream of its own: changing one rate moves no other event. */
  *#arrivals(span: Span): Generator<PlacedEvent> {
    const { seed, perHour, detectors } = this.settings;
    for (const kind of EVENT_KINDS) {
      const rate = perHour[kind];
      if (!rate) continue;
      for (const detector of kind === "flyby" || kind === "chirp" ? [undefined] : detectors) {
        const random = new Random(seed, "arrivals", kind, detector ?? "", span.startGps);
        const wait = () => (-3600 * Math.log(random.uniform())) / rate;
        for (let gps = span.startGps + wait(); gps < span.endGps; gps += wait()) {
          if (contains(widen(this.span, -MARGIN_SECONDS), gps)) yield { kind, gps, detector };
        }
      }
    }
  }

  #draw({ kind, gps, snr, detector }: PlacedEvent): SimulatedEvent {
    const { seed, detectors, population } = this.settings;
    const random = new Random(seed, "event", kind, detector ?? "", gps);
    if (kind !== "flyby" && kind !== "chirp") {
      const glitch = drawGlitch(random, kind, gps, snr, detector);
      return { kind, gps, snrs: { [detector!]: glitch.snr }, networkSnr: glitch.snr, parameters: glitch };
    }
    const noises = mapDetectors(detectors, (name) => this.noiseAt(name, gps));
    if (kind === "chirp") {
      const { snrs, networkSnr, ...parameters } = drawChirp(random, gps, noises, snr);
      return { kind, gps, snrs, networkSnr, parameters };
    }
    const drawn = drawInjection(random, population, gps, noises);
    const { snrs, networkSnr, source, place } = snr
      ? atDistance(drawn, (drawn.source.distanceMpc * drawn.networkSnr) / snr)
      : drawn;
    return { kind, gps, snrs, networkSnr, parameters: { source, place } };
  }
}
