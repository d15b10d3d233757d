import { InputError } from "../../input-error.ts";
import { integrate } from "../../numerics/dormand-prince.ts";
import { PIECE_NODES } from "../../numerics/piecewise-polynomial.ts";
import { checkSpan } from "../model.ts";
import { checkSource, initialSpins, massSeconds, type Source, symmetricMassRatio, type Vector } from "../source.ts";

// The spinning 1.5PN hyperbolic orbit with radiation reaction, in units G = c = total mass = 1.
// The state is ξ/ξ₀, (e − 1)/(e₀ − 1) and four unit vectors, so that one tolerance suits every part.
const [N, K, S1, S2] = [2, 5, 8, 11];
const TOLERANCE = 2e-9;
const HORIZON_RADIUS = 2;

/** The pair at one moment, in units G = c = total mass = 1, with the initial total angular momentum along z. */
export type OrbitPoint = {
  seconds: number;
  xi: number;
  e: number;
  r: number;
  rDot: number;
  /** The direction from the second body to the first, and their relative velocity. */
  n: Vector;
  v: Vector;
  s1: Vector;
  s2: Vector;
};

/** Solves e sinh v − v = meanAnomaly: Mikkola's cubic for a start, then Halley's method. */
function hyperbolicAnomaly(meanAnomaly: number, e: number): number {
  const mean = Math.abs(meanAnomaly);
  const a = (e - 1) / (4 * e + 0.5);
  const b = mean / (8 * e + 1);
  const z = Math.cbrt(b + Math.sqrt(b * b + a * a * a));
  const s = (2 * b) / (z * z + a + (a * a) / (z * z));
  const s2 = s * s;
  let v = 3 * Math.asinh(s + (0.071 * s * s2 * s2) / ((1 + 0.45 * s2) * (1 + 4 * s2) * e));
  for (let i = 0; i < 8; i++) {
    const sinh = Math.sinh(v);
    const miss = e * sinh - v - mean;
    const slope = e * Math.sqrt(1 + sinh * sinh) - 1;
    const change = miss / (slope - (0.5 * miss * e * sinh) / slope);
    v -= change;
    if (!(Math.abs(change) > 1e-5 * v)) break;
  }
  return meanAnomaly < 0 ? -v : v;
}

/** The time scale of the passage: the Newtonian spectrum falls as exp(−2π f × this). */
export function passageSeconds(source: Source): number {
  const j = Math.sqrt(source.e0 ** 2 - 1);
  return ((j - Math.atan(j)) / source.xi0) * massSeconds(source);
}

function initialDirection([kx, ky, kz]: Vector, phase: number): Vector {
  const sinIota = Math.hypot(kx, ky);
  // Any tilt at all sets the line of nodes, even that of a polar angle of π rounded to a double.
  const alpha = sinIota === 0 ? 0 : Math.atan2(kx, -ky);
  return [
    Math.cos(alpha) * Math.cos(phase) - kz * Math.sin(alpha) * Math.sin(phase),
    Math.sin(alpha) * Math.cos(phase) + kz * Math.cos(alpha) * Math.sin(phase),
    sinIota * Math.sin(phase),
  ];
}

function setCross(out: Float64Array, to: number, scale: number, y: Float64Array, a: number, b: number): void {
  out[to] = scale * (y[a + 1]! * y[b + 2]! - y[a + 2]! * y[b + 1]!);
  out[to + 1] = scale * (y[a + 2]! * y[b]! - y[a]! * y[b + 2]!);
  out[to + 2] = scale * (y[a]! * y[b + 1]! - y[a + 1]! * y[b]!);
}

function equationsOfMotion(source: Source) {
  const { xi0, e0 } = source;
  const eta = symmetricMassRatio(source);
  const { s1, s2, k, size1, size2, delta1, delta2, sigma } = initialSpins(source);
  const radial = { xi: xi0, e: e0, r: 0.5, rDot: 0.5 };

  /** Also leaves the radial motion at that time in `radial`. */
  function derivative(t: number, y: Float64Array, rates: Float64Array): void {
    const xi = xi0 * y[0]!;
    const e = 1 + (e0 - 1) * y[1]!;
    const jSquared = e * e - 1;
    const j = Math.sqrt(jSquared);
    const speed = Math.cbrt(xi);
    const x = speed * speed;
    const eSinh = xi * t + hyperbolicAnomaly(xi * t, e);
    const beta = Math.sqrt(e * e + eSinh * eSinh) - 1;
    const beta3 = beta * beta * beta;

    const loss = (8 * eta * xi * xi * x) / (5 * beta3 * beta3);
    const shared = 35 * jSquared + (9 * e * e - 49) * beta;
    rates[0] = -loss * y[0]! * (shared - 32 * beta * beta - 6 * beta3);
    rates[1] = (-loss * jSquared * (shared - 17 * beta * beta - 3 * beta3)) / (3 * e * (e0 - 1));

    const precession = (xi * x * j) / beta3;
    setCross(rates, S1, delta1 * precession, y, K, S1);
    setCross(rates, S2, delta2 * precession, y, K, S2);
    let nDotKRate = 0;
    for (let i = 0; i < 3; i++) {
      rates[K + i] = (-speed / j) * (size1 * rates[S1 + i]! + size2 * rates[S2 + i]!);
      nDotKRate += y[N + i]! * rates[K + i]!;
    }
    const spinOrbit = (xi * sigma) / j;
    const correction = x * ((eta - 4) / beta - (eta - 1) / jSquared) + spinOrbit * (1 / beta + 1 / jSquared);
    setCross(rates, N, ((xi * j) / (beta * beta)) * (1 - correction), y, K, N);
    for (let i = 0; i < 3; i++) rates[N + i]! -= nDotKRate * y[K + i]!;

    radial.xi = xi;
    radial.e = e;
    radial.r = (beta + spinOrbit) / x + ((7 * eta - 6) * (beta + 1) + 2 * (eta - 9)) / 6;
    radial.rDot = ((speed * eSinh) / beta) * (1 + (x * (7 * eta - 6)) / 6);
  }

  return { initial: [1, 1, ...initialDirection(k, source.Phi0), ...k, ...s1, ...s2], derivative, radial };
}

/**
 * The orbit from `firstSeconds`, where the source's initial values hold, to `lastSeconds`; periastron is at 0.
 * The points crowd where the motion is fast: each step of the integrator is cut at PIECE_NODES.
 */
export function solveOrbit(
  source: Source,
  firstSeconds: number,
  lastSeconds: number,
  tolerance = TOLERANCE,
): OrbitPoint[] {
  checkSource(source);
  checkSpan(firstSeconds, lastSeconds);
  const unit = massSeconds(source);
  const passage = passageSeconds(source) / unit;
  const { initial, derivative, radial } = equationsOfMotion(source);
  const rates = new Float64Array(initial.length);
  const points: OrbitPoint[] = [];

  const record = (t: number, y: Float64Array) => {
    derivative(t, y, rates);
    const { xi, e, r, rDot } = radial;
    if (r < HORIZON_RADIUS) {
      throw new InputError("The black holes would collide. Lower the speed, or raise the impact parameter.");
    }
    const vector = (at: number): Vector => [y[at]!, y[at + 1]!, y[at + 2]!];
    const velocity = (i: number) => rDot * y[N + i]! + r * rates[N + i]!;
    const v: Vector = [velocity(0), velocity(1), velocity(2)];
    points.push({ seconds: t * unit, xi, e, r, rDot, n: vector(N), v, s1: vector(S1), s2: vector(S2) });
  };

  record(firstSeconds / unit, Float64Array.from(initial));
  const escapes = integrate({
    derivative,
    initial,
    start: firstSeconds / unit,
    end: lastSeconds / unit,
    tolerance,
    longestStep: (t) => 0.2 * Math.hypot(t, passage),
    onStep(step) {
      for (let i = 1; i < PIECE_NODES.length; i++)
        record(step.start + PIECE_NODES[i]! * step.length, step.stateAt(PIECE_NODES[i]!));
    },
  });
  if (!escapes) {
    throw new InputError(
      "The pair is captured: it radiates so much that its eccentricity falls to 1. Raise e0 or lower the speed.",
    );
  }
  return points;
}

/** The first body's place relative to the second, in GM/c², for plotting. */
export function separationOf({ r, n }: OrbitPoint): Vector {
  return [r * n[0], r * n[1], r * n[2]];
}
