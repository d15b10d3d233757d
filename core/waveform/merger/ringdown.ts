import { type Binary, polynomial, ratiosOf } from "./binary.ts";

// The remnant's spin and mass are the fits of Husa, Khan, Hannam, Pürrer, Ohme, Jiménez Forteza and Bohé (2016),
// Phys. Rev. D 93, 044006, arXiv:1508.07250.

/**
 * Mω of a Kerr black hole's fundamental l = m = 2 mode, as polynomials in √log₃(2 − spin). They are fitted to the
 * values that pykerr tabulates, and are within 0.007% and 0.06% of them for spins of −0.95 to 0.99.
 */
const OSCILLATION = [0.999087, -1.499882, 1.775676, -1.965719, 1.617288, -0.82387, 0.189004];
const DAMPING = [0.000597, 0.358113, -0.645502, 0.716767, -0.537667, 0.258967, -0.063257];

function finalSpin(eta: number, spin: number): number {
  const bySpin = [
    [0, 2 * Math.sqrt(3), -4.399247301, 9.397292189, -13.1809499],
    [1, -0.08509178214, -5.837029317],
    [0, 0.1014665243, -2.0967747],
    [0, -1.354680662, 4.108962025],
    [0, -0.8676969353, 2.064046835],
  ].map((row) => polynomial(row, eta));
  return polynomial(bySpin, spin);
}

function radiatedShare(eta: number, meanSpin: number): number {
  return (
    (polynomial([0, 0.05597446983, 0.5809510763, -0.9606726679, 3.35241125], eta) *
      (1 + meanSpin * polynomial([-0.003030233588, -2.006611085, 7.70505678], eta))) /
    (1 + meanSpin * polynomial([-0.6714403055, -1.475692944, 7.304676215], eta))
  );
}

/** The ringdown's frequency and half width, times the binary's total mass (G = c = 1). */
export type Ringdown = { frequency: number; damping: number };

export function ringdownOf(binary: Binary): Ringdown {
  const { m1, m2, chi1, chi2 } = binary;
  const { eta } = ratiosOf(binary);
  const spin = (m1 * m1 * chi1 + m2 * m2 * chi2) / (m1 + m2) ** 2;
  const x = Math.sqrt(Math.log(2 - finalSpin(eta, spin)) / Math.log(3));
  const turn = 2 * Math.PI * (1 - radiatedShare(eta, spin / (1 - 2 * eta)));
  return { frequency: polynomial(OSCILLATION, x) / turn, damping: polynomial(DAMPING, x) / turn };
}
