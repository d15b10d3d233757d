import type { Ratios } from "./binary.ts";

// The post-Newtonian series of Khan et al. (2016), appendix B, in powers of v = (πMf)^⅓.

const { PI } = Math;
const EULER_GAMMA = 0.5772156649015329;

/** The amplitude over its leading order. */
export function amplitudeSeries({ eta, delta, chiS, chiA }: Ratios): number[] {
  const eta2 = eta * eta;
  return [
    1,
    0,
    -323 / 224 + (451 / 168) * eta,
    (27 / 8) * delta * chiA + (27 / 8 - (11 / 6) * eta) * chiS,
    -27312085 / 8128512 -
      (1975055 / 338688) * eta +
      (105271 / 24192) * eta2 +
      (8 * eta - 81 / 32) * chiA ** 2 -
      (81 / 16) * delta * chiA * chiS +
      ((17 / 8) * eta - 81 / 32) * chiS ** 2,
    PI * ((85 / 16) * eta - 85 / 64) +
      (285197 / 16128 - (1579 / 4032) * eta) * delta * chiA +
      (285197 / 16128 - (15317 / 672) * eta - (2227 / 1008) * eta2) * chiS,
    -177520268561 / 8583708672 +
      (545384828789 / 5007163392 - (205 / 48) * PI ** 2) * eta -
      (3248849057 / 178827264) * eta2 +
      (34473079 / 6386688) * eta ** 3 +
      (1614569 / 64512 - (1873643 / 16128) * eta + (2167 / 42) * eta2) * chiA ** 2 +
      PI * (31 / 12 - (7 / 3) * eta) * chiS +
      (1614569 / 64512 - (61391 / 1344) * eta + (57451 / 4032) * eta2) * chiS ** 2 +
      delta * chiA * ((31 / 12) * PI + (1614569 / 32256 - (165961 / 2688) * eta) * chiS),
  ];
}

/** The phase over 3/(128ηv⁵): the series `plain`, and ln v times the series `logarithmic`. */
export function phaseSeries({ eta, delta, chiS, chiA }: Ratios): { plain: number[]; logarithmic: number[] } {
  const [eta2, eta3] = [eta * eta, eta ** 3];
  const fifth =
    PI * (38645 / 756 - (65 / 9) * eta) -
    (732985 / 2268 + (140 / 9) * eta) * delta * chiA +
    (-732985 / 2268 + (24260 / 81) * eta + (340 / 9) * eta2) * chiS;
  const plain = [
    1,
    0,
    3715 / 756 + (55 / 9) * eta,
    -16 * PI + (113 / 3) * delta * chiA + (113 / 3 - (76 / 3) * eta) * chiS,
    15293365 / 508032 +
      (27145 / 504) * eta +
      (3085 / 72) * eta2 +
      (200 * eta - 405 / 8) * chiA ** 2 -
      (405 / 4) * delta * chiA * chiS +
      (2.5 * eta - 405 / 8) * chiS ** 2,
    fifth,
    11583231236531 / 4694215680 -
      (6848 / 21) * (EULER_GAMMA + Math.log(4)) -
      (640 / 3) * PI ** 2 +
      ((2255 / 12) * PI ** 2 - 15737765635 / 3048192) * eta +
      (76055 / 1728) * eta2 -
      (127825 / 1296) * eta3 +
      PI * ((2270 / 3) * delta * chiA + (2270 / 3 - 520 * eta) * chiS),
    PI * (77096675 / 254016 + (378515 / 1512) * eta - (74045 / 756) * eta2) +
      (-25150083775 / 3048192 + (26804935 / 6048) * eta - (1985 / 48) * eta2) * delta * chiA +
      (-25150083775 / 3048192 + (10566655595 / 762048) * eta - (1042165 / 3024) * eta2 + (5345 / 36) * eta3) * chiS,
  ];
  return { plain, logarithmic: [0, 0, 0, 0, 0, 3 * fifth, -6848 / 21] };
}
