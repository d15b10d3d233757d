import { type AntennaResponse, antennaResponse, type SkyPlace } from "../../core/detector/antenna.ts";
import { type Detector, STACK_ORDER } from "../../core/detector/network.ts";
import { isInputError } from "../../core/input-error.ts";
import type { Encounter } from "../../core/waveform/eob/encounter.ts";
import { azimuthAt, orbitOf, radiate } from "../../core/waveform/eob/waveform.ts";
import { SIGNAL_HALF_SECONDS, type Waveform } from "../../core/waveform/model.ts";
import { WAVEFORM_MODELS, type WaveformName } from "../../core/waveform/models.ts";
import { separationOf, solveOrbit } from "../../core/waveform/pn/orbit.ts";
import { type WaveformSpectra, waveformSpectra } from "../../core/waveform/snr.ts";
import { massSeconds, type Source } from "../../core/waveform/source.ts";
import { type Choice, checkValues, shownValues, sourceOf, type Values } from "./parameters.ts";

/** The first body's place relative to the second, in GM/c², seen along the total angular momentum. */
export type PathPoint = { r: number; x: number; y: number };

/** One model's fly-by. `source` is what `flyby waveform` takes. */
export type Radiation = {
  name: WaveformName;
  source: Source | Encounter;
  path: PathPoint[];
  waveform: Waveform;
  spectra: WaveformSpectra;
};
export type Reception = { detector: Detector } & AntennaResponse;

/** The model in hand, and the other, which is drawn dashed. */
export type Shown = { radiation: Radiation; other?: Radiation; receptions: Reception[] };

/** `radiations` holds the models that give a fly-by, and `problems` says why the others do not. */
export type Solution = { values: Values; radiations: Radiation[]; problems: string[]; receptions: Reception[] };

function byPostNewtonian(source: Source): Radiation & { periastronAzimuth: number } {
  const waveform = WAVEFORM_MODELS.pn.solve(source);
  const path = solveOrbit(source, -SIGNAL_HALF_SECONDS, SIGNAL_HALF_SECONDS).map((point) => {
    const [x, y] = separationOf(point);
    return { r: point.r, x, y };
  });
  const [x, y] = solveOrbit(source, -SIGNAL_HALF_SECONDS, 0, 1e-6).at(-1)!.n;
  return {
    name: "pn",
    source,
    path,
    waveform,
    spectra: waveformSpectra(waveform),
    periastronAzimuth: Math.atan2(y, x),
  };
}

/** Turned so that its periastron lies where the other model's does, if that has one: only then can the eye compare. */
function byEffectiveOneBody(
  { m1, m2, speed, impact, Theta, Phi0, distanceMpc }: Values,
  periastronAzimuth?: number,
): Radiation {
  const unturned = {
    m1,
    m2,
    speedAtInfinity: speed,
    impactParameter: impact,
    inclination: Theta,
    phase: 0,
    distanceMpc,
  };
  const orbit = orbitOf(unturned, SIGNAL_HALF_SECONDS);
  const azimuth = periastronAzimuth ?? Phi0 - azimuthAt(orbit, -SIGNAL_HALF_SECONDS / massSeconds(unturned));
  const source = { ...unturned, phase: -azimuth };
  const waveform = radiate(source, orbit, SIGNAL_HALF_SECONDS, "paper");
  const path = orbit.points.map(({ r, phi }) => ({
    r,
    x: r * Math.cos(phi + azimuth),
    y: r * Math.sin(phi + azimuth),
  }));
  return { name: "eob", source, path, waveform, spectra: waveformSpectra(waveform) };
}

/** The result, or the reason that there is none. */
function attempt<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
}

let latest: { key: string; radiations: Radiation[]; problems: string[] } | undefined;

/** The same objects while only the place on the sky changes, so that no orbit is solved or drawn again. */
function radiationsOf(choice: Choice, values: Values) {
  const key = JSON.stringify({ ...values, ra: 0, dec: 0, psi: 0, gps: 0 });
  if (latest?.key === key) return latest;
  const pn = attempt(() => byPostNewtonian(sourceOf(choice)));
  const hasApproach = values.speed > 0 && values.impact > 0;
  const eob = hasApproach
    ? attempt(() => byEffectiveOneBody(values, typeof pn === "string" ? undefined : pn.periastronAzimuth))
    : null;
  const outcomes = [
    ["eob", eob],
    ["pn", pn],
  ] as const;
  latest = {
    key,
    radiations: outcomes.flatMap(([, outcome]) => (outcome && typeof outcome !== "string" ? [outcome] : [])),
    problems: outcomes.flatMap(([name, outcome]) =>
      typeof outcome === "string" ? [`${WAVEFORM_MODELS[name].title}: ${outcome}`] : [],
    ),
  };
  return latest;
}

export function solve(choice: Choice): Solution {
  const values = shownValues(choice);
  const problem = attempt(() => checkValues(choice));
  if (problem) return { values, radiations: [], problems: [problem], receptions: [] };
  const place: SkyPlace = values;
  const receptions = STACK_ORDER.map((detector) => ({ detector, ...antennaResponse(detector, place) }));
  const { radiations, problems } = radiationsOf(choice, values);
  return { values, radiations, problems, receptions };
}

export const titleOf = ({ name }: Radiation) => WAVEFORM_MODELS[name].title;

export function describeLines({ radiation, other }: Omit<Shown, "receptions">): string {
  return other ? `Solid: ${titleOf(radiation)}. Dashed: ${titleOf(other)}.` : `${titleOf(radiation)} alone.`;
}
