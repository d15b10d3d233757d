/** Two black holes that merge: observed masses in M☉, and spins along the orbit's normal, from −1 to 1. */
export type Binary = { m1: number; m2: number; chi1: number; chi2: number };

/** The combinations that the formulas take. `delta` is (m₁ − m₂)/M, and may be negative. */
export type Ratios = { eta: number; delta: number; chiS: number; chiA: number };

export function ratiosOf({ m1, m2, chi1, chi2 }: Binary): Ratios {
  const mass = m1 + m2;
  return { eta: (m1 * m2) / mass ** 2, delta: (m1 - m2) / mass, chiS: (chi1 + chi2) / 2, chiA: (chi1 - chi2) / 2 };
}

/** Σ coefficients[i] xⁱ. */
export function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) sum = sum * x + coefficients[i]!;
  return sum;
}
