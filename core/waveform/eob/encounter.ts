import { InputError } from "../../input-error.ts";
import { impactParameter, type Source, symmetricMassRatio } from "../source.ts";

/** A fly-by without spins, as the effective-one-body model takes it. Masses are in M☉ and angles in radians. */
export type Encounter = {
  m1: number;
  m2: number;
  /** The relative speed, as a share of light's. */
  speedAtInfinity: number;
  /** In GM/c², with M the total mass. */
  impactParameter: number;
  inclination: number;
  /** The observer's azimuth, from the direction of periastron. */
  phase: number;
  distanceMpc: number;
};

export const ENCOUNTER_FIELDS = [
  ...["m1", "m2", "speedAtInfinity", "impactParameter", "inclination", "phase", "distanceMpc"],
] as const satisfies (keyof Encounter)[];

/** What fixes an orbit's shape. `nu` is the symmetric mass ratio. */
export type Approach = Pick<Encounter, "speedAtInfinity" | "impactParameter"> & { nu: number };

/** Beyond these, a double no longer resolves the passage within the whole orbit. */
const LEAST_SPEED = 1e-5;
const MOST_IMPACT = 1e12;

export function checkEncounter(encounter: Encounter): void {
  const demand = (name: keyof Encounter, isMet: boolean, expected: string) => {
    if (!isMet)
      throw new InputError(`The source's ${name} must be ${expected}, but is ${encounter[name] ?? "missing"}.`);
  };
  for (const name of ENCOUNTER_FIELDS) demand(name, Number.isFinite(encounter[name]), "a number");
  for (const name of ["m1", "m2", "impactParameter", "distanceMpc"] as const)
    demand(name, encounter[name] > 0, "above 0");
  const speed = encounter.speedAtInfinity;
  demand(
    "speedAtInfinity",
    speed >= LEAST_SPEED && speed < 1,
    `a share of light's speed, from ${LEAST_SPEED} to under 1`,
  );
  demand("impactParameter", encounter.impactParameter <= MOST_IMPACT, `at most ${MOST_IMPACT.toExponential()} GM/c²`);
}

/** To 1PN, as a share of light's speed. */
export function speedAtInfinity(source: Pick<Source, "m1" | "m2" | "xi0">): number {
  const x = source.xi0 ** (2 / 3);
  return Math.sqrt(x) * (1 + (x * (7 * symmetricMassRatio(source) - 6)) / 6);
}

/** That of a source in the paper's symbols, taken without its spins. */
export function approachOf(source: Source): Approach {
  return {
    nu: symmetricMassRatio(source),
    speedAtInfinity: speedAtInfinity(source),
    impactParameter: impactParameter(source, 0),
  };
}

/** The ξ₀ and e₀ that give a source this speed at infinity and impact parameter, with its masses and spins. */
export function paperOrbitOf(
  speed: number,
  impact: number,
  source: Omit<Source, "xi0" | "e0">,
): Pick<Source, "xi0" | "e0"> {
  const rootOf = (isBelow: (value: number) => boolean, low: number, high: number) => {
    for (let i = 0; i < 60; i++) {
      const middle = Math.sqrt(low * high);
      if (isBelow(middle)) low = middle;
      else high = middle;
    }
    return high;
  };
  // Beyond this the series for the speed turns over.
  const mostXi = (2 / (6 - 7 * symmetricMassRatio(source))) ** 1.5;
  const xi0 = rootOf((xi0) => speedAtInfinity({ ...source, xi0 }) < speed, 1e-18, mostXi);
  const impactAt = (j: number) => impactParameter({ ...source, xi0, e0: Math.hypot(1, j) });
  const j = rootOf((j) => !(impactAt(j) > impact), 1e-4, 1e9);
  if (Math.abs(speedAtInfinity({ ...source, xi0 }) / speed - 1) < 1e-6 && Math.abs(impactAt(j) / impact - 1) < 1e-6)
    return { xi0, e0: Math.hypot(1, j) };
  throw new InputError("No orbit of this model has that speed at infinity and impact parameter.");
}
