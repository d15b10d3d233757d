import { InputError, isInputError } from "../../core/input-error.ts";
import { paperOrbitOf, speedAtInfinity } from "../../core/waveform/eob/encounter.ts";
import {
  impactParameter,
  maxSpeed,
  PAPER_EXAMPLE,
  type Source,
  xiFromImpactParameter,
  xiFromMaxSpeed,
} from "../../core/waveform/source.ts";
import type { Encounter } from "../common/encounter.ts";
import { formatNumber } from "../common/format.ts";

/** Any of these pairs fixes the orbit. The one that was set last is held when anything else changes. */
export const HELD = { vMax: ["vMax", "e0"], impact: ["impact", "e0"], speed: ["speed", "impact"] } as const;
const ORBIT_NAMES = ["vMax", "e0", "speed", "impact"] as const;

export type Name = Exclude<keyof Encounter, "xi0"> | keyof typeof HELD;
export type Values = Record<Name, number>;
export type Choice = { values: Values; held: keyof typeof HELD };

type Range = [low: number, high: number];
export type Parameter = {
  label: string;
  unit?: string;
  /** A field takes any value within `limits`; the slider covers the usual ones. */
  limits: Range;
  slider?: Range;
  /** The slider is even in the logarithm of the value less this. */
  logAbove?: number;
};

const { PI } = Math;
const mass = (label: string): Parameter => ({
  label,
  unit: "M☉",
  limits: [0.01, 1e4],
  slider: [0.3, 100],
  logAbove: 0,
});
const spin = (label: string): Parameter => ({ label, limits: [0, 1], slider: [0, 1] });
const angle = (label: string, high: number): Parameter => ({ label, unit: "rad", limits: [-7, 7], slider: [0, high] });

export const PARAMETERS: Record<Name, Parameter> = {
  m1: mass("Mass m₁"),
  m2: mass("Mass m₂"),
  vMax: { label: "Top speed", unit: "c", limits: [0.001, 0.999], slider: [0.02, 0.7] },
  speed: { label: "Speed at infinity", unit: "c", limits: [0.0001, 0.99], slider: [0.01, 0.8], logAbove: 0 },
  impact: { label: "Impact parameter", unit: "GM/c²", limits: [1, 1e7], slider: [5, 2000], logAbove: 0 },
  e0: { label: "Eccentricity e₀", limits: [1.0001, 1000], slider: [1.005, 10], logAbove: 1 },
  Phi0: angle("Phase Φ₀", 2 * PI),
  chi1: spin("Spin χ₁"),
  theta1: angle("Tilt θ₁", PI),
  phi1: angle("Azimuth φ₁", 2 * PI),
  chi2: spin("Spin χ₂"),
  theta2: angle("Tilt θ₂", PI),
  phi2: angle("Azimuth φ₂", 2 * PI),
  distanceMpc: { label: "Distance", unit: "Mpc", limits: [0.001, 1e5], slider: [0.5, 500], logAbove: 0 },
  Theta: angle("Inclination Θ", PI),
  ra: angle("Right ascension", 2 * PI),
  dec: { label: "Declination", unit: "rad", limits: [-1.571, 1.571], slider: [-PI / 2, PI / 2] },
  psi: angle("Polarisation ψ", 2 * PI),
  gps: { label: "GPS time", unit: "s", limits: [1e8, 4e9] },
};

export const GROUPS: Record<string, Name[]> = {
  Encounter: ["m1", "m2", "speed", "impact", "vMax", "e0", "Phi0"],
  "Spins (1.5PN only)": ["chi1", "theta1", "phi1", "chi2", "theta2", "phi2"],
  "Seen from Earth": ["distanceMpc", "Theta", "ra", "dec", "psi", "gps"],
};

export function isAllowed({ limits: [low, high] }: Parameter, value: number): boolean {
  return value >= low && value <= high;
}

export function isDerived({ held }: Choice, name: Name): boolean {
  return ORBIT_NAMES.some((each) => each === name) && !HELD[held].some((each) => each === name);
}

function orbitValues(source: Source): Pick<Values, (typeof ORBIT_NAMES)[number]> {
  const vMax = Number(maxSpeed(source).toPrecision(14));
  // Spins too large for the orbit leave it without a normal, and the impact parameter without its spin term.
  return {
    vMax,
    e0: source.e0,
    speed: speedAtInfinity(source),
    impact: impactParameter(source) || impactParameter(source, 0),
  };
}

export function choiceOf(encounter: Encounter): Choice {
  const { xi0: _, ...rest } = encounter;
  return { values: { ...rest, ...orbitValues(encounter) }, held: "vMax" };
}

function heldAfter({ held }: Choice, changes: Partial<Values>): Choice["held"] {
  if ("speed" in changes) return "speed";
  if ("vMax" in changes) return "vMax";
  if (held === "speed") return "e0" in changes ? "impact" : held;
  return "impact" in changes ? "impact" : held;
}

/** A value that comes to be held starts from what was shown, if anything was. */
export function withValues(choice: Choice, changes: Partial<Values>): Choice {
  const shown = Object.entries(shownValues(choice)).filter(([, value]) => Number.isFinite(value));
  return { values: { ...choice.values, ...Object.fromEntries(shown), ...changes }, held: heldAfter(choice, changes) };
}

/** Throws an InputError, in the words of the view's labels, if a value is out of its range. */
export function checkValues(choice: Choice): undefined {
  const { values } = choice;
  const names = (Object.keys(PARAMETERS) as Name[]).filter((name) => !isDerived(choice, name));
  const wrong = names.find((name) => !isAllowed(PARAMETERS[name], values[name]));
  if (!wrong) return;
  const { label, limits, unit = "" } = PARAMETERS[wrong];
  const range = `${limits.map((limit) => formatNumber(limit, 6)).join(" to ")} ${unit}`.trim();
  const why = wrong === "e0" && values.e0 <= 1 ? " At 1 or less the pair is bound, and does not fly by." : "";
  throw new InputError(`${label} must be a number from ${range}.${why}`);
}

/** In the paper's symbols. Throws an InputError if they cannot describe the choice. */
export function sourceOf(choice: Choice): Source {
  checkValues(choice);
  const { values, held } = choice;
  const { vMax, speed, impact, e0 } = values;
  const orbit =
    held === "speed"
      ? paperOrbitOf(speed, impact, values)
      : { e0, xi0: held === "vMax" ? xiFromMaxSpeed(vMax, e0) : xiFromImpactParameter(impact, values) };
  const all = { ...values, e0: orbit.e0, xi0: Number(orbit.xi0.toPrecision(12)) };
  return Object.fromEntries(Object.keys(PAPER_EXAMPLE).map((name) => [name, all[name as keyof Source]])) as Source;
}

/** The values to show: those that are not held follow from the rest, and are NaN if the paper's symbols give no orbit. */
export function shownValues(choice: Choice): Values {
  let orbit: Partial<Values> = {};
  try {
    orbit = orbitValues(sourceOf(choice));
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
  const derived = ORBIT_NAMES.filter((name) => isDerived(choice, name)).map((name) => [
    name,
    orbit[name] ?? Number.NaN,
  ]);
  return { ...choice.values, ...Object.fromEntries(derived) };
}

export const SLIDER_STEPS = 200;

const scaleOf =
  ({ logAbove }: Parameter) =>
  (value: number) =>
    logAbove === undefined ? value : Math.log(value - logAbove);

export function sliderStep(parameter: Parameter, value: number): number {
  const [low = 0, high = 1, at = 0] = [...parameter.slider!, value].map(scaleOf(parameter));
  return Math.round(SLIDER_STEPS * Math.min(1, Math.max(0, (at - low) / (high - low) || 0)));
}

/** Rounded to what the field shows, but for the ends, where π must be π. */
export function sliderValue(parameter: Parameter, step: number): number {
  const { slider, logAbove } = parameter;
  if (step <= 0 || step >= SLIDER_STEPS) return slider![step <= 0 ? 0 : 1];
  const [low = 0, high = 1] = slider!.map(scaleOf(parameter));
  const at = low + ((high - low) * step) / SLIDER_STEPS;
  return Number(logAbove === undefined ? at.toFixed(3) : (logAbove + Math.exp(at)).toPrecision(logAbove ? 5 : 3));
}
