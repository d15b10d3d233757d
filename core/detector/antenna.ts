import { gmstRadians } from "../time/sidereal.ts";

export const LIGHT_METRES_PER_SECOND = 299_792_458;

/** Earth-fixed positions and response tensors, as LALSuite gives them. */
const SITES = {
  H1: {
    positionMetres: [-2161414.92636, -3834695.17889, 4600350.22664],
    tensor: [
      [-0.3926141, -0.07761341, -0.24738905],
      [-0.07761341, 0.31952408, 0.22799784],
      [-0.24738905, 0.22799784, 0.07309003],
    ],
  },
  L1: {
    positionMetres: [-74276.0447238, -5496283.71971, 3224257.01744],
    tensor: [
      [0.41128087, 0.14021027, 0.24729459],
      [0.14021027, -0.10900569, -0.18161564],
      [0.24729459, -0.18161564, -0.30227515],
    ],
  },
  V1: {
    positionMetres: [4546374.099, 842989.697626, 4378576.96241],
    tensor: [
      [0.24387404, -0.09908378, -0.23257622],
      [-0.09908378, -0.44782585, 0.1878331],
      [-0.23257622, 0.1878331, 0.20395181],
    ],
  },
  K1: {
    positionMetres: [-3777336.024, 3484898.411, 3765313.697],
    tensor: [
      [-0.18598965, 0.1531668, -0.32495147],
      [0.1531668, 0.3495183, -0.1708744],
      [-0.32495147, -0.1708744, -0.16352864],
    ],
  },
};

export type Site = keyof typeof SITES;

/** When a wave passes the Earth's centre, and its right ascension, declination and polarisation angle in radians. */
export type SkyPlace = { gps: number; ra: number; dec: number; psi: number };

/** `delaySeconds` is the arrival at the site less that at the Earth's centre. */
export type AntennaResponse = { fPlus: number; fCross: number; delaySeconds: number };

const dot = (a: number[], b: number[]) => a[0]! * b[0]! + a[1]! * b[1]! + a[2]! * b[2]!;

export function lightTravelSeconds(a: Site, b: Site): number {
  const [from, to] = [SITES[a].positionMetres, SITES[b].positionMetres];
  return Math.hypot(...from.map((metres, axis) => metres - to[axis]!)) / LIGHT_METRES_PER_SECOND;
}

export function antennaResponse(site: Site, { gps, ra, dec, psi }: SkyPlace): AntennaResponse {
  const { positionMetres, tensor } = SITES[site];
  const longitude = ra - gmstRadians(gps);
  const [cosLon, sinLon, cosDec, sinDec] = [Math.cos(longitude), Math.sin(longitude), Math.cos(dec), Math.sin(dec)];
  const toSource = [cosDec * cosLon, cosDec * sinLon, sinDec];
  const west = [sinLon, -cosLon, 0];
  const north = [-sinDec * cosLon, -sinDec * sinLon, cosDec];
  const contract = (a: number[], b: number[]) => tensor.reduce((sum, row, i) => sum + a[i]! * dot(row, b), 0);
  const plus = contract(west, west) - contract(north, north);
  const cross = 2 * contract(west, north);
  return {
    fPlus: plus * Math.cos(2 * psi) + cross * Math.sin(2 * psi),
    fCross: cross * Math.cos(2 * psi) - plus * Math.sin(2 * psi),
    delaySeconds: -dot(positionMetres, toSource) / LIGHT_METRES_PER_SECOND,
  };
}
