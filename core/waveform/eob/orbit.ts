import { InputError } from "../../input-error.ts";
import { type Integration, integrate, type Step } from "../../numerics/dormand-prince.ts";
import { PIECE_NODES } from "../../numerics/piecewise-polynomial.ts";
import type { Approach } from "./encounter.ts";
import { blankMotion, constantsOf, Hamiltonian } from "./hamiltonian.ts";
import { keplerPeriastron, PLUNGE_RADIUS } from "./periastron.ts";

// G = c = total mass = 1 throughout.

/** Closer in, the model does not hold. */
export const LEAST_PERIASTRON = 5;
const LEAST_START_RADIUS = 1e4;
const TOLERANCE = 1e-9;

/** Time and azimuth count from periastron. */
export type EobPoint = { t: number; r: number; phi: number; p: number; j: number };

/** The points crowd where the motion is fast: each step of the integrator is cut at PIECE_NODES. */
export type EobOrbit = { points: EobPoint[]; periastron: EobPoint; energy: number; hamiltonian: Hamiltonian };

/** The orbit covers `halfSpan` on each side of periastron, at least. */
export type OrbitOptions = { halfSpan?: number; tolerance?: number; hasDrag?: boolean };

function captured(how: string): InputError {
  return new InputError(`The pair is captured: ${how}. Raise the impact parameter or the speed at infinity.`);
}

/** The share of a step at which the radial momentum passes through zero. */
function turningShare(step: Step): number {
  let [before, after] = [0, 1];
  for (let i = 0; i < 40; i++) {
    const middle = (before + after) / 2;
    if (step.stateAt(middle)[2]! < 0) before = middle;
    else after = middle;
  }
  return after;
}

/** The state is ln r, φ, p and j, the last two scaled to about 1, so that one tolerance suits every part. */
class Passage implements Integration {
  readonly start = 0;
  readonly end: number;
  readonly initial: number[];
  readonly tolerance: number;
  readonly energy: number;
  readonly hamiltonian: Hamiltonian;
  readonly points: EobPoint[];
  periastron: EobPoint | undefined;
  readonly #speed: number;
  readonly #pScale: number;
  readonly #jScale: number;
  readonly #motion = blankMotion();

  constructor(approach: Approach, { halfSpan = 0, tolerance = TOLERANCE, hasDrag }: OrbitOptions) {
    const { nu, speedAtInfinity: speed } = approach;
    const { energy, j, excess } = constantsOf(approach);
    const widest = keplerPeriastron(j, excess);
    // In `halfSpan` a pair covers less than it would by coasting and by falling from rest, taken together.
    const r = Math.max(LEAST_START_RADIUS, 1000 * widest, 1.1 * (speed * halfSpan + Math.cbrt(4.5 * halfSpan ** 2)));
    this.hamiltonian = new Hamiltonian(nu, hasDrag);
    const inward = this.hamiltonian.radialMomentum(r, j, excess);
    this.#speed = speed;
    this.#pScale = Math.sqrt(excess + 2 / Math.max(widest, LEAST_PERIASTRON));
    this.#jScale = j;
    this.energy = energy;
    this.tolerance = tolerance;
    this.initial = [Math.log(r), 0, -inward / this.#pScale, 1];
    this.end = (2.2 * r * energy) / Math.sqrt(speed ** 2 + 2 / r);
    this.points = [{ t: 0, r, phi: 0, p: -inward, j }];
  }

  derivative(_: number, y: Float64Array, rates: Float64Array): void {
    const r = Math.exp(y[0]!);
    const motion = this.hamiltonian.motion(r, y[2]! * this.#pScale, y[3]! * this.#jScale, this.#motion);
    rates[0] = motion.rDot / r;
    rates[1] = motion.omega;
    rates[2] = motion.pDot / this.#pScale;
    rates[3] = motion.jDot / this.#jScale;
  }

  longestStep(): number {
    const { r } = this.points.at(-1)!;
    return (0.25 * r) / Math.sqrt(this.#speed ** 2 + 2 / r);
  }

  #pointAt(step: Step, share: number): EobPoint {
    const y = step.stateAt(share);
    const t = step.start + share * step.length;
    return { t, r: Math.exp(y[0]!), phi: y[1]!, p: y[2]! * this.#pScale, j: y[3]! * this.#jScale };
  }

  onStep(step: Step): void {
    for (let i = 1; i < PIECE_NODES.length; i++) this.points.push(this.#pointAt(step, PIECE_NODES[i]!));
    const { r, p, j } = this.points.at(-1)!;
    if (r < PLUNGE_RADIUS) throw captured("the black holes plunge together");
    if (p < 0 && !this.periastron) return;
    this.periastron ??= this.#pointAt(step, turningShare(step));
    // Near periastron the drag also lends energy that it later takes back, so only the way out decides.
    if ((p < 0 || r > 10 * this.periastron.r) && this.hamiltonian.motion(r, p, j, this.#motion).excess <= 0)
      throw captured("it radiates so much that it is left bound");
  }
}

/** From far out, in and out again, however close it comes. A capture is an InputError. */
export function followOrbit(approach: Approach, options: OrbitOptions = {}): EobOrbit {
  const passage = new Passage(approach, options);
  const isWhole = integrate(passage);
  const { points, periastron, energy, hamiltonian } = passage;
  if (!isWhole || !periastron) throw captured("the black holes plunge together");
  const { t, phi } = periastron;
  for (const point of [...points, periastron]) {
    point.t -= t;
    point.phi -= phi;
  }
  return { points, periastron, energy, hamiltonian };
}

/** As `followOrbit`, but only within the model's range. */
export function solveEobOrbit(approach: Approach, options?: OrbitOptions): EobOrbit {
  const orbit = followOrbit(approach, options);
  if (orbit.periastron.r >= LEAST_PERIASTRON) return orbit;
  throw new InputError(
    `The periastron would be ${(Math.floor(100 * orbit.periastron.r) / 100).toFixed(2)} M, and the EOB model holds only down to ` +
      `${LEAST_PERIASTRON} M. Raise the impact parameter.`,
  );
}

/** In radians. What is left of the turn beyond each end of the orbit is Kepler's. */
export function scatteringAngle({ points }: EobOrbit): number {
  const beyond = ({ r, p, j }: EobPoint) => {
    const atInfinity = Math.sqrt(Math.max(0, p * p + (j / r) ** 2 - 2 / r));
    return Math.atan2(j / r - 1 / j, Math.abs(p)) + Math.atan2(1 / j, atInfinity);
  };
  const [first, last] = [points[0]!, points.at(-1)!];
  return last.phi - first.phi + beyond(first) + beyond(last) - Math.PI;
}
