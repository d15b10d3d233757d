import { InputError } from "../../input-error.ts";
import { checkSpan, SIGNAL_HALF_SECONDS, type Waveform, type WaveformModel, waveformAt } from "../model.ts";
import { checkSource, MPC_SECONDS, massSeconds, maxSpeed, type Source, symmetricMassRatio } from "../source.ts";
import { approachOf, checkEncounter, type Encounter } from "./encounter.ts";
import { blankMotion } from "./hamiltonian.ts";
import { type EobOrbit, type EobPoint, LEAST_PERIASTRON, scatteringAngle, solveEobOrbit } from "./orbit.ts";
import { conservativePeriastron, escapeMargin } from "./periastron.ts";
import { withTail } from "./tail.ts";

const EULER_GAMMA = 0.5772156649015329;
/** Of the time in which the orbit changes: the step of the differences that give r̈ and Ω̇. */
const NUDGE = 1e-4;

/** The resummed amplitude ρ₂₂ to 3PN (Damour, Iyer and Nagar 2009), as a function of y = Ω^⅔. */
function amplitudeFactor(nu: number): (y: number) => number {
  const first = (55 * nu) / 84 - 43 / 42;
  const second = (19583 * nu ** 2) / 42336 - (33025 * nu) / 21168 - 20555 / 10584;
  const third =
    1556919113 / 122245200 +
    ((41 * Math.PI ** 2) / 192 - 48993925 / 9779616) * nu -
    (6292061 * nu ** 2) / 3259872 +
    (10620745 * nu ** 3) / 39118464;
  return (y) => 1 + y * (first + y * (second + y * (third - (428 / 105) * (EULER_GAMMA + 0.5 * Math.log(16 * y)))));
}

/**
 * The quadrupole's m = 2 and m = 0 parts, and then the tail. The paper's axes of polarisation stand at right angles
 * to an encounter's, which turns the sign.
 */
export function radiate(
  encounter: Encounter,
  orbit: EobOrbit,
  halfSeconds: number,
  axes: "encounter" | "paper" = "encounter",
): Waveform {
  const { hamiltonian, periastron, points } = orbit;
  const [nu, unit] = [symmetricMassRatio(encounter), massSeconds(encounter)];
  const amplitude = ((axes === "paper" ? -2 : 2) * nu * unit) / (encounter.distanceMpc * MPC_SECONDS);
  const cos = Math.cos(encounter.inclination);
  const rhoAt = amplitudeFactor(nu);
  const [now, later, earlier] = [blankMotion(), blankMotion(), blankMotion()];

  const strainAt = ({ r, phi, p, j }: EobPoint): [plus: number, cross: number] => {
    const { rDot, omega, pDot, jDot, effective } = hamiltonian.motion(r, p, j, now);
    const dt = NUDGE / (Math.abs(rDot) / r + omega);
    hamiltonian.motion(r + dt * rDot, p + dt * pDot, j + dt * jDot, later);
    hamiltonian.motion(r - dt * rDot, p - dt * pDot, j - dt * jDot, earlier);
    const radial = rDot * rDot + (r * (later.rDot - earlier.rDot)) / (2 * dt);
    const re = r * r * omega * omega - radial / 2;
    const im = 2 * r * rDot * omega + (r * r * (later.omega - earlier.omega)) / (4 * dt);
    const size = amplitude * effective * rhoAt(Math.cbrt(omega * omega)) ** 2;
    const turnRe = Math.cos(2 * (encounter.phase - phi));
    const turnIm = Math.sin(2 * (encounter.phase - phi));
    return [
      size * (-(1 + cos * cos) * (re * turnRe - im * turnIm) - ((1 - cos * cos) * radial) / 2),
      size * 2 * cos * (re * turnIm + im * turnRe),
    ];
  };

  const passageSeconds = unit / hamiltonian.motion(periastron.r, 0, periastron.j, now).omega;
  const bare = waveformAt(
    points.map(({ t }) => t * unit),
    points.map(strainAt),
    passageSeconds,
  );
  return withTail(bare, orbit.energy * unit, halfSeconds);
}

export function orbitOf(encounter: Encounter, halfSeconds: number, tolerance?: number): EobOrbit {
  checkEncounter(encounter);
  const halfSpan = halfSeconds / massSeconds(encounter);
  return solveEobOrbit({ ...encounter, nu: symmetricMassRatio(encounter) }, { halfSpan, tolerance });
}

function halfSecondsOf(firstSeconds: number, lastSeconds: number): number {
  checkSpan(firstSeconds, lastSeconds);
  return Math.max(-firstSeconds, lastSeconds);
}

export function solveEncounter(
  encounter: Encounter,
  firstSeconds = -SIGNAL_HALF_SECONDS,
  lastSeconds = SIGNAL_HALF_SECONDS,
): Waveform {
  const halfSeconds = halfSecondsOf(firstSeconds, lastSeconds);
  return radiate(encounter, orbitOf(encounter, halfSeconds), halfSeconds);
}

export function encounterFigures(encounter: Encounter) {
  const { speedAtInfinity, impactParameter } = encounter;
  const orbit = orbitOf(encounter, 0);
  const angleDegrees = (180 / Math.PI) * scatteringAngle(orbit);
  return { speedAtInfinity, impactParameter, periastron: orbit.periastron.r, angleDegrees };
}

/** `spins` holds whatever a source says of its spins, by name. */
export function refuseSpins(spins: Record<string, unknown>): void {
  const given = Object.entries(spins).filter(([, size]) => [size].flat().some((part) => part !== 0));
  if (given.length === 0) return;
  const list = given.map(([name, size]) => `${name} = ${JSON.stringify(size).slice(0, 40)}`).join(" and ");
  throw new InputError(
    `The EOB model has no spins, but the source has ${list}. Make the spins 0, or use the 1.5PN model.`,
  );
}

/** Between two points, as Hermite's cubic has it. */
export function azimuthAt({ points, hamiltonian }: EobOrbit, t: number): number {
  const next = Math.max(
    1,
    points.findIndex((point) => point.t >= t),
  );
  const [a, b] = [points[next - 1]!, points[next]!];
  const [length, turn, x] = [b.t - a.t, b.phi - a.phi, (t - a.t) / (b.t - a.t)];
  const bend = ({ r, p, j }: EobPoint) => length * hamiltonian.motion(r, p, j, blankMotion()).omega - turn;
  return a.phi + x * (turn + (1 - x) * ((1 - x) * bend(a) - x * bend(b)));
}

/** The fly-by of a source in the paper's symbols, whose orbital phase is Φ₀ at `firstSeconds`. */
function encounterOf(source: Source, firstSeconds: number, lastSeconds: number, tolerance?: number) {
  checkSource(source);
  refuseSpins({ chi1: source.chi1, chi2: source.chi2 });
  const { m1, m2, Theta, distanceMpc } = source;
  const { speedAtInfinity, impactParameter } = approachOf(source);
  if (!(impactParameter > 0)) throw new InputError("The black holes would collide. Lower the speed, or raise e0.");
  const encounter = { m1, m2, speedAtInfinity, impactParameter, inclination: Theta, phase: 0, distanceMpc };
  const orbit = orbitOf(encounter, halfSecondsOf(firstSeconds, lastSeconds), tolerance);
  const phase = azimuthAt(orbit, firstSeconds / massSeconds(source)) - source.Phi0;
  return { encounter: { ...encounter, phase }, orbit };
}

export const EOB_MODEL: WaveformModel = {
  title: "EOB",
  hasSpin: false,
  isCosmological: true,
  leavesOut: `pairs that are captured, or pass closer than ${LEAST_PERIASTRON} M`,
  admits: () => true,
  check(source) {
    refuseSpins({ chi1: source.chi1, chi2: source.chi2 });
    const approach = approachOf(source);
    const periastron = conservativePeriastron(approach);
    const isSafe = periastron > 1.5 * LEAST_PERIASTRON && escapeMargin(approach, periastron) > 4;
    if (!isSafe) solveEobOrbit(approach, { tolerance: 1e-6 });
  },
  figures(source) {
    const { encounter } = encounterOf(source, -SIGNAL_HALF_SECONDS, SIGNAL_HALF_SECONDS);
    return { vMax: maxSpeed(source), ...encounterFigures(encounter) };
  },
  caution: () => null,
  solve(source, firstSeconds = -SIGNAL_HALF_SECONDS, lastSeconds = SIGNAL_HALF_SECONDS, tolerance) {
    const { encounter, orbit } = encounterOf(source, firstSeconds, lastSeconds, tolerance);
    return radiate(encounter, orbit, halfSecondsOf(firstSeconds, lastSeconds), "paper");
  },
};
