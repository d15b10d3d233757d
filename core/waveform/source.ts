import { LIGHT_METRES_PER_SECOND } from "../detector/antenna.ts";
import { InputError } from "../input-error.ts";

export const SOLAR_MASS_SECONDS = 4.925490947641267e-6;
export const MPC_SECONDS = 3.085677581491367e22 / LIGHT_METRES_PER_SECOND;

/** A hyperbolic encounter, in the paper's symbols. Masses are in M☉ and angles in radians. */
export type Source = {
  m1: number;
  m2: number;
  /** Each spin's size (0 to 1), polar angle and azimuth, at the start. */
  chi1: number;
  theta1: number;
  phi1: number;
  chi2: number;
  theta2: number;
  phi2: number;
  /** Mean motion (G = c = total mass = 1), eccentricity and orbital phase, at the start. */
  xi0: number;
  e0: number;
  Phi0: number;
  /** Between the line of sight and the total angular momentum. */
  Theta: number;
  distanceMpc: number;
};

export const PAPER_EXAMPLE: Source = {
  ...{ m1: 20, m2: 15, chi1: 1, theta1: 0.5, phi1: 0.35, chi2: 1, theta2: 0.8, phi2: 1 },
  ...{ xi0: 0.0005, e0: 1.1, Phi0: 0, Theta: Math.PI / 4, distanceMpc: 20 },
};
export const PAPER_EXAMPLE_PLACE = { gps: 1187198976, ra: 3.7, dec: 1, psi: 0.2 };

export type Vector = [number, number, number];

export function massSeconds(source: Pick<Source, "m1" | "m2">): number {
  return (source.m1 + source.m2) * SOLAR_MASS_SECONDS;
}

export function symmetricMassRatio({ m1, m2 }: Pick<Source, "m1" | "m2">): number {
  return (m1 * m2) / (m1 + m2) ** 2;
}

/** The speed at periastron, as a share of light's, to leading order. */
export function maxSpeed({ xi0, e0 }: Pick<Source, "xi0" | "e0">): number {
  return Math.cbrt(xi0) * Math.sqrt((e0 + 1) / (e0 - 1));
}

export function xiFromMaxSpeed(vMax: number, e0: number): number {
  return (vMax * Math.sqrt((e0 - 1) / (e0 + 1))) ** 3;
}

/** The spins' directions and couplings, and the orbit's normal k that puts the total angular momentum along z. */
export function initialSpins(source: Source) {
  const { m1, m2, xi0, e0 } = source;
  const direction = (theta: number, phi: number): Vector => [
    Math.sin(theta) * Math.cos(phi),
    Math.sin(theta) * Math.sin(phi),
    Math.cos(theta),
  ];
  const [s1, s2] = [direction(source.theta1, source.phi1), direction(source.theta2, source.phi2)];
  const [size1, size2] = [(m1 / m2) * source.chi1, (m2 / m1) * source.chi2];
  const eta = symmetricMassRatio(source);
  const [delta1, delta2] = [2 * eta * (1 + (0.75 * m2) / m1), 2 * eta * (1 + (0.75 * m1) / m2)];
  const tilt = (axis: 0 | 1) => (-Math.cbrt(xi0) * (size1 * s1[axis] + size2 * s2[axis])) / Math.sqrt(e0 * e0 - 1);
  const tiltSquared = tilt(0) ** 2 + tilt(1) ** 2;
  const k: Vector = [tilt(0), tilt(1), Math.sqrt(1 - tiltSquared)];
  const sigma = k.reduce((sum, part, i) => sum + part * (delta1 * size1 * s1[i]! + delta2 * size2 * s2[i]!), 0);
  return { s1, s2, k, size1, size2, delta1, delta2, sigma, tiltSquared };
}

/** In units of GM/c², with M the total mass, to 1.5PN. `sigma` is the spins' coupling to the orbit. */
export function impactParameter(source: Source, sigma = initialSpins(source).sigma): number {
  const [eta, jSquared, x] = [symmetricMassRatio(source), source.e0 ** 2 - 1, source.xi0 ** (2 / 3)];
  const spinOrbit = (source.xi0 * sigma) / jSquared ** 1.5;
  return (Math.sqrt(jSquared) / x) * (1 + x * ((eta - 1) / jSquared + (7 * eta - 6) / 6) - spinOrbit);
}

/** The ξ₀ that gives `source` this impact parameter, in GM/c², with all else unchanged. */
export function xiFromImpactParameter(impact: number, source: Omit<Source, "xi0">): number {
  const at = (speed: number) => impactParameter({ ...source, xi0: xiFromMaxSpeed(speed, source.e0) });
  let [slow, fast] = [1e-6, 1];
  for (let i = 0; i < 60; i++) {
    const middle = Math.sqrt(slow * fast);
    if (at(middle) > impact) slow = middle;
    else fast = middle;
  }
  if (!(impact > 0 && Math.abs(at(slow) / impact - 1) < 1e-6)) {
    throw new InputError(`No orbit of eccentricity ${source.e0} has an impact parameter of ${impact} GM/c².`);
  }
  return xiFromMaxSpeed(slow, source.e0);
}

export function checkSource(source: Source): void {
  const demand = (name: keyof Source, isMet: boolean, expected: string) => {
    if (!isMet) throw new InputError(`The source's ${name} must be ${expected}, but is ${source[name] ?? "missing"}.`);
  };
  for (const name of Object.keys(PAPER_EXAMPLE) as (keyof Source)[]) {
    demand(name, Number.isFinite(source[name]), "a number");
  }
  for (const name of ["m1", "m2", "xi0", "distanceMpc"] as const) demand(name, source[name] > 0, "above 0");
  for (const name of ["chi1", "chi2"] as const) demand(name, source[name] >= 0 && source[name] <= 1, "from 0 to 1");
  demand("e0", source.e0 > 1, "above 1 for a hyperbolic orbit");
  if (maxSpeed(source) >= 1) {
    throw new InputError(
      `The speed at periastron would be ${maxSpeed(source).toPrecision(3)} c. Lower xi0 or raise e0.`,
    );
  }
  if (initialSpins(source).tiltSquared >= 1) {
    throw new InputError(
      "The spins across the orbit exceed its angular momentum. Lower the spins, their tilts, the mass ratio or the speed.",
    );
  }
}
