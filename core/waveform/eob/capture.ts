import { isInputError } from "../../input-error.ts";
import { followOrbit, LEAST_PERIASTRON } from "./orbit.ts";

/** Impact parameters in GM/c²: the pair is captured below the first, and passes too close for the model below the second. */
export type CaptureEdge = { captured: number; tooClose: number };

/** To 0.02%. */
const BISECTIONS = 12;

export function captureEdge(nu: number, speedAtInfinity: number): CaptureEdge {
  const periastronAt = (impactParameter: number) => {
    try {
      return followOrbit(
        { nu, speedAtInfinity, impactParameter },
        { tolerance: 1e-8 * Math.min(1, 100 * speedAtInfinity) },
      ).periastron.r;
    } catch (error) {
      if (isInputError(error)) return 0;
      throw error;
    }
  };
  const lowestBeyond = (periastron: number, from: number) => {
    let [inside, outside] = [from, 2 * from];
    while (!(periastronAt(outside) > periastron)) [inside, outside] = [outside, 2 * outside];
    for (let i = 0; i < BISECTIONS; i++) {
      const middle = Math.sqrt(inside * outside);
      if (periastronAt(middle) > periastron) outside = middle;
      else inside = middle;
    }
    return outside;
  };
  // No pair with so little angular momentum comes out again.
  const captured = lowestBeyond(0, (3 * Math.sqrt(1 - speedAtInfinity ** 2)) / speedAtInfinity);
  return {
    captured,
    tooClose: periastronAt(captured) >= LEAST_PERIASTRON ? captured : lowestBeyond(LEAST_PERIASTRON, captured),
  };
}
