import type { Approach } from "./encounter.ts";
import { constantsOf, Hamiltonian } from "./hamiltonian.ts";

// G = c = total mass = 1.

export const PLUNGE_RADIUS = 2.5;
const INWARD_STEP = 0.9;

export function keplerPeriastron(j: number, speedSquared: number): number {
  return (j * j) / (1 + Math.sqrt(1 + j * j * speedSquared));
}

/** Where the pair would turn if it did not radiate, which takes no orbit to find. PLUNGE_RADIUS if it would not. */
export function conservativePeriastron(approach: Approach): number {
  const { j, excess } = constantsOf(approach);
  const hamiltonian = new Hamiltonian(approach.nu);
  // Relativity only draws the pair closer.
  let outside = keplerPeriastron(j, excess) / INWARD_STEP;
  while (outside > PLUNGE_RADIUS && hamiltonian.barrier(INWARD_STEP * outside, j) < excess) outside *= INWARD_STEP;
  if (!(outside > PLUNGE_RADIUS && j > 0)) return PLUNGE_RADIUS;
  let inside = INWARD_STEP * outside;
  for (let i = 0; i < 14; i++) {
    const middle = (inside + outside) / 2;
    if (hamiltonian.barrier(middle, j) < excess) outside = middle;
    else inside = middle;
  }
  return (inside + outside) / 2;
}

/** Roughly, the pair's kinetic energy over what it radiates, taken from a parabolic passage as close. Under 1 is capture. */
export function escapeMargin({ nu, speedAtInfinity }: Approach, periastron: number): number {
  const radiated = ((85 * Math.PI) / (12 * Math.SQRT2)) * nu * periastron ** -3.5 * (1 + (6.5 / periastron) ** 2);
  return speedAtInfinity ** 2 / 2 / radiated;
}
