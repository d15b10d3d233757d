import type { Random } from "../numerics/random.ts";
import { VOLUME_POPULATION } from "../simulation/population.ts";
import type { WaveformModel } from "../waveform/model.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_MODELS, type WaveformName } from "../waveform/models.ts";
import { passageSeconds } from "../waveform/pn/orbit.ts";
import { type Source, xiFromMaxSpeed } from "../waveform/source.ts";

/** The paper's sources, isotropic and uniform in volume out to where their network SNR falls to `LEAST_SNR`. */
export const PRIOR = VOLUME_POPULATION;
export const LEAST_SNR = PRIOR.networkSnr[0];
/** Periastron passes the Earth's centre within this of the trigger. */
export const WINDOW_SECONDS = 0.15;

const [LIGHTEST, HEAVIEST] = PRIOR.mass;
const LEAST_RATIO = LIGHTEST / HEAVIEST;

/** Speed, j₀ and mass ratio; then each spin's size and tilt. All are mapped to 0…1. */
export type OrbitPlace = number[];
export const orbitAxes = ({ hasSpin }: WaveformModel) => (hasSpin ? 7 : 3);

/** Roughly how far a place's sources are heard: fast, tight orbits furthest. */
export const roughVolume = ([speed, j0, ratio]: OrbitPlace) => speed! ** 4 * (1 - j0!) * Math.sqrt(ratio!);

/** A source of 1 M☉ in all, at 1 Mpc, with m₁ ≥ m₂. The other parameters are drawn from the prior. */
export function unitSource(
  random: Random,
  [speed, j0, massRatio, spin1 = 0, tilt1 = 1, spin2 = 0, tilt2 = 1]: OrbitPlace,
): Source {
  const between = ([low, high]: readonly [number, number], share: number) => low + share * (high - low);
  const azimuth = () => random.uniform(0, 2 * Math.PI);
  const ratio = between([LEAST_RATIO, 1], massRatio!);
  const e0 = Math.hypot(1, PRIOR.j0[0] * (PRIOR.j0[1] / PRIOR.j0[0]) ** j0!);
  return {
    m1: 1 / (1 + ratio),
    m2: ratio / (1 + ratio),
    chi1: between(PRIOR.spin, spin1),
    theta1: Math.acos(2 * tilt1 - 1),
    phi1: azimuth(),
    chi2: between(PRIOR.spin, spin2),
    theta2: Math.acos(2 * tilt2 - 1),
    phi2: azimuth(),
    xi0: xiFromMaxSpeed(between(PRIOR.vMax, speed!), e0),
    e0,
    Phi0: azimuth(),
    Theta: Math.acos(random.uniform(-1, 1)),
    distanceMpc: 1,
  };
}

/** A passage this long has next to nothing above 20 Hz, and what is left of it there is rounding error. */
const LONGEST_PASSAGE_SECONDS = 0.1;

/** The total masses, in M☉, at which both bodies of a unit source are within the prior, and it can be heard. */
export function totalMassRange(source: Source): [number, number] {
  return [LIGHTEST / source.m2, Math.min(HEAVIEST / source.m1, LONGEST_PASSAGE_SECONDS / passageSeconds(source))];
}

/** Even odds for m₁ and m₂, as a density in the mass ratio and ln(total mass), up to a constant. */
export function massDensity({ m1 }: Source, totalMass: number): number {
  return (m1 * totalMass) ** 2;
}

export function describePrior(waveform: WaveformName = DEFAULT_WAVEFORM): string {
  const { title, hasSpin } = WAVEFORM_MODELS[waveform];
  const range = (ends: readonly number[]) => ends.join("–");
  return (
    `${title} waveform. Each observed mass uniform in ${range(PRIOR.mass)} M☉, speed at periastron in ${range(PRIOR.vMax)} c, ` +
    `${hasSpin ? `spins in ${range(PRIOR.spin)}` : "no spins"}; √(e² − 1) log-uniform in ${range(PRIOR.j0)}; isotropic; ` +
    `within ${WINDOW_SECONDS} s of the trigger; uniform in flat space out to a network SNR of ${LEAST_SNR}, which favours ` +
    "heavy, fast sources."
  );
}
