import { antennaResponse } from "../detector/antenna.ts";
import { type ByDetector, DETECTORS, type Detector, mapDetectors } from "../detector/network.ts";
import type { Random } from "../numerics/random.ts";
import { gmstRadians } from "../time/sidereal.ts";
import type { Vector } from "../waveform/source.ts";

// A follow-up tries about a million directions, so they are Earth-fixed unit vectors here, with no angle or clock.

/** The place is in light seconds. The response tensor is given less zz times the identity, which no wave feels. */
export type Geometry = { place: Vector; xx: number; yy: number; xy: number; xz: number; yz: number };

export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: Vector, b: Vector, times = 1): Vector => [
  a[0] - times * b[0],
  a[1] - times * b[1],
  a[2] - times * b[2],
];
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const unit = (a: Vector) => a.map((part) => part / Math.hypot(...a)) as Vector;

export function equatorial([x, y, z]: Vector, gps: number): { ra: number; dec: number } {
  return { ra: (Math.atan2(y, x) + gmstRadians(gps) + 2 * Math.PI) % (2 * Math.PI), dec: Math.asin(z) };
}

/** The responses to waves along the three axes fix it. */
function measure(detector: Detector): Geometry {
  const gps = 1e9;
  const from = (axis: Vector) => antennaResponse(detector, { gps, ...equatorial(axis, gps), psi: 0 });
  const [x, y, z] = [from([1, 0, 0]), from([0, 1, 0]), from([0, 0, 1])];
  const place: Vector = [-x.delaySeconds, -y.delaySeconds, -z.delaySeconds];
  return { place, xx: y.fPlus, yy: x.fPlus, xy: z.fCross / 2, xz: y.fCross / 2, yz: -x.fCross / 2 };
}

export const GEOMETRY = mapDetectors(DETECTORS, measure) as Required<ByDetector<Geometry>>;

/** Writes the antenna patterns at ψ = 0. */
export function setPatterns(into: { fPlus: number; fCross: number }, site: Geometry, direction: Vector): void {
  const cosDec = Math.sqrt(direction[0] * direction[0] + direction[1] * direction[1]);
  const westX = direction[1] / cosDec;
  const westY = -direction[0] / cosDec;
  const northX = direction[2] * westY;
  const northY = -direction[2] * westX;
  const alongX = site.xx * westX + site.xy * westY;
  const alongY = site.xy * westX + site.yy * westY;
  const north =
    northX * (site.xx * northX + 2 * site.xy * northY) +
    site.yy * northY * northY +
    2 * cosDec * (site.xz * northX + site.yz * northY);
  into.fPlus = westX * alongX + westY * alongY - north;
  into.fCross = 2 * (northX * alongX + northY * alongY + cosDec * (site.xz * westX + site.yz * westY));
}

export function drawDirection(random: Random): Vector {
  const z = random.uniform(-1, 1);
  const longitude = random.uniform(0, 2 * Math.PI);
  const cosDec = Math.sqrt(1 - z * z);
  return [cosDec * Math.cos(longitude), cosDec * Math.sin(longitude), z];
}

/**
 * Axes about the line between two detectors. A wave from polar angle θ and azimuth α reaches the second
 * `seconds` cos θ after the first, and the third `thirdAlong` cos θ + `thirdAcross` sin θ cos α after it.
 */
export type Baseline = { axes: [Vector, Vector, Vector]; seconds: number; thirdAlong: number; thirdAcross: number };

export function baselineOf(first: Detector, second: Detector): Baseline {
  const third = DETECTORS.find((detector) => detector !== first && detector !== second)!;
  const toSecond = minus(GEOMETRY[first].place, GEOMETRY[second].place);
  const toThird = minus(GEOMETRY[first].place, GEOMETRY[third].place);
  const a = unit(toSecond);
  const b = unit(minus(toThird, a, dot(toThird, a)));
  return {
    axes: [a, b, cross(a, b)],
    seconds: dot(toSecond, a),
    thirdAlong: dot(toThird, a),
    thirdAcross: dot(toThird, b),
  };
}
