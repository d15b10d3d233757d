import type { Approach } from "./encounter.ts";

// The 3PN effective-one-body dynamics without spin (Damour, Jaranowski and Schäfer 2000), with radiation reaction at
// leading order. G = c = total mass = 1; p is the tortoise radial momentum, and momenta are per reduced mass.

/** `excess` is H_eff² − 1, which is negative for a bound pair. */
export type Motion = { rDot: number; omega: number; pDot: number; jDot: number; effective: number; excess: number };

/** The total energy, the angular momentum, and H_eff² − 1, long before the passage. */
export function constantsOf({ nu, speedAtInfinity: v, impactParameter }: Approach) {
  const gamma = 1 / Math.sqrt(1 - v * v);
  const energy = Math.sqrt(1 + 2 * nu * (gamma - 1));
  return { energy, j: (impactParameter * gamma * v) / energy, excess: (gamma * v) ** 2 };
}

export class Hamiltonian {
  readonly #nu: number;
  readonly #drag: number;
  readonly #quartic: number;
  /** The Padé potential is A = (c₀ + n₁u) / (c₀ + d₁u + d₂u² + d₃u³). */
  readonly #c0: number;
  readonly #n1: number;
  readonly #d1: number;
  readonly #d2: number;
  readonly #d3: number;

  constructor(nu: number, hasDrag = true) {
    const a4 = (94 / 3 - (41 * Math.PI ** 2) / 32) * nu;
    this.#nu = nu;
    this.#drag = hasDrag ? (8 / 5) * nu : 0;
    this.#quartic = 2 * nu * (4 - 3 * nu);
    this.#c0 = 8 - 2 * nu;
    this.#n1 = a4 + 8 * nu - 16;
    this.#d1 = a4 + 4 * nu;
    this.#d2 = 2 * a4 + 8 * nu;
    this.#d3 = 4 * (nu * nu + a4);
  }

  #denominator(u: number): number {
    return this.#c0 + u * (this.#d1 + u * (this.#d2 + u * this.#d3));
  }

  /** 1 − A, which keeps its digits far out. */
  #depth(u: number): number {
    return (u * (this.#d1 - this.#n1 + u * (this.#d2 + u * this.#d3))) / this.#denominator(u);
  }

  /** H_eff² − 1 of a pair that has no radial motion at r. */
  barrier(r: number, j: number): number {
    const depth = this.#depth(1 / r);
    return (1 - depth) * (j / r) ** 2 - depth;
  }

  /** The size of p at which H_eff² − 1 is `excess`. */
  radialMomentum(r: number, j: number, excess: number): number {
    const room = excess - this.barrier(r, j);
    const quartic = ((1 - this.#depth(1 / r)) * this.#quartic) / (r * r);
    return Math.sqrt((2 * room) / (1 + Math.sqrt(1 + 4 * quartic * room)));
  }

  /** Hamilton's equations with the drag. Fills and returns `out`. */
  motion(r: number, p: number, j: number, out: Motion): Motion {
    const nu = this.#nu;
    const u = 1 / r;
    const u2 = u * u;
    const depth = this.#depth(u);
    const a = 1 - depth;
    const aSlope = (this.#n1 - a * (this.#d1 + u * (2 * this.#d2 + 3 * u * this.#d3))) / this.#denominator(u);
    const p2 = p * p;
    const turning = j * j + this.#quartic * p2 * p2;
    const excess = p2 + a * turning * u2 - depth;
    const effective = Math.sqrt(1 + excess);
    // ∂H/∂x is this times ∂(H_eff²)/∂x.
    const chain = 0.5 / (effective * Math.sqrt(1 + 2 * nu * (effective - 1)));
    const tortoise = a * Math.sqrt(1 + nu * u2 * (6 + 2 * (26 - 3 * nu) * u));
    const rDot = tortoise * chain * (2 * p + 4 * a * this.#quartic * p2 * p * u2);
    const omega = chain * 2 * a * j * u2;
    const speedSquared = rDot * rDot + r * r * omega * omega;
    const drag = this.#drag * u2 * u;
    out.rDot = rDot;
    out.omega = omega;
    out.pDot =
      tortoise * chain * u2 * (aSlope * (1 + turning * u2) + 2 * a * turning * u) +
      drag * rDot * (2 * speedSquared + (8 / 3) * u);
    out.jDot = -drag * (speedSquared + 3 * u) * j;
    out.effective = effective;
    out.excess = excess;
    return out;
  }
}

export function blankMotion(): Motion {
  return { rDot: 0.5, omega: 0.5, pDot: 0.5, jDot: 0.5, effective: 0.5, excess: 0.5 };
}
