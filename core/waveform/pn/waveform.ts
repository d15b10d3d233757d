import { SIGNAL_HALF_SECONDS, samplePolarisations, type Waveform, type WaveformModel, waveformAt } from "../model.ts";
import {
  impactParameter,
  initialSpins,
  MPC_SECONDS,
  massSeconds,
  maxSpeed,
  type Source,
  symmetricMassRatio,
} from "../source.ts";
import { type OrbitPoint, passageSeconds, solveOrbit } from "./orbit.ts";

export { SIGNAL_HALF_SECONDS };

/** The paper's cut on how far the spins tilt the orbit from the total angular momentum. */
const MOST_TILT_SQUARED = 0.8;
const TRUSTED_SPEED = 0.4;

/** Kidder's (1995) radiation tensor, to 1PN with the leading spin–orbit term, projected on the sky's plane. */
function radiation(source: Source): (point: OrbitPoint) => [plus: number, cross: number] {
  const { m1, m2 } = source;
  const eta = symmetricMassRatio(source);
  const delta = (m1 - m2) / (m1 + m2);
  const c3 = 1 - 3 * eta;
  const [spin1, spin2] = [(m1 * source.chi1) / (m1 + m2), (m2 * source.chi2) / (m1 + m2)];
  const [sin, cos] = [Math.sin(source.Theta), Math.cos(source.Theta)];
  const amplitude = (2 * eta * massSeconds(source)) / (source.distanceMpc * MPC_SECONDS);

  return ({ r, rDot, n, v, s1, s2 }) => {
    const z = 1 / r;
    const vSquared = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
    const nN = sin * n[0] + cos * n[2];
    const vN = sin * v[0] + cos * v[2];

    // The tensor's coefficients of nn, nv and vv; in each, the orders 0, ½ and 1 in turn.
    const nn =
      -2 * z +
      delta * z * (vN - 3 * rDot * nN) +
      (c3 / 3) * z * (12 * rDot * nN * vN - 2 * vN * vN + (3 * vSquared - 15 * rDot * rDot + 7 * z) * nN * nN) +
      z * (c3 * rDot * rDot - ((10 + 3 * eta) * vSquared) / 3 + (29 * z) / 3);
    const nv =
      6 * delta * z * nN + (c3 / 3) * z * (30 * rDot * nN * nN - 32 * nN * vN) + (4 / 3) * z * rDot * (5 + 3 * eta);
    const vv =
      2 - 2 * delta * vN + (c3 / 3) * (6 * vN * vN - 14 * z * nN * nN) + c3 * vSquared - (2 / 3) * (2 - 3 * eta) * z;

    const np = -n[1];
    const nq = cos * n[0] - sin * n[2];
    const vp = -v[1];
    const vq = cos * v[0] - sin * v[2];
    // w = 2z² Δ × N. Since p × q = N, its parts along p and q are those of Δ along q and −p.
    const wp = 2 * z * z * (spin2 * (cos * s2[0] - sin * s2[2]) - spin1 * (cos * s1[0] - sin * s1[2]));
    const wq = 2 * z * z * (spin2 * s2[1] - spin1 * s1[1]);

    const plus = nn * (np * np - nq * nq) + nv * (np * vp - nq * vq) + vv * (vp * vp - vq * vq) + wp * np - wq * nq;
    const cross = 2 * nn * np * nq + nv * (np * vq + nq * vp) + 2 * vv * vp * vq + wp * nq + wq * np;
    return [(amplitude * plus) / 2, (amplitude * cross) / 2];
  };
}

export function solveWaveform(
  source: Source,
  firstSeconds = -SIGNAL_HALF_SECONDS,
  lastSeconds = SIGNAL_HALF_SECONDS,
  tolerance?: number,
): Waveform {
  const orbit = solveOrbit(source, firstSeconds, lastSeconds, tolerance);
  return waveformAt(
    orbit.map((point) => point.seconds),
    orbit.map(radiation(source)),
    passageSeconds(source),
  );
}

export function polarisations(source: Source, firstSeconds: number, rateHz: number, samples: number) {
  return samplePolarisations((first, last) => solveWaveform(source, first, last), firstSeconds, rateHz, samples);
}

export const PN_MODEL: WaveformModel = {
  title: "1.5PN",
  hasSpin: true,
  isCosmological: false,
  leavesOut: "pairs that are captured, collide, or whose spins tilt the orbit too far",
  check: (source) => void solveOrbit(source, -SIGNAL_HALF_SECONDS, SIGNAL_HALF_SECONDS, 1e-5),
  admits: (source) => initialSpins(source).tiltSquared <= MOST_TILT_SQUARED,
  figures: (source) => ({ vMax: maxSpeed(source), impactParameter: impactParameter(source) }),
  caution: (source) =>
    maxSpeed(source) > TRUSTED_SPEED
      ? `At ${Number(maxSpeed(source).toPrecision(3))} c the post-Newtonian expansion is rough: the paper stops at ${TRUSTED_SPEED} c.`
      : null,
  solve: solveWaveform,
};
