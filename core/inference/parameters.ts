export const PARAMETERS = ["totalMass", "vMax", "e0", "distanceMpc"] as const;
export type Parameter = (typeof PARAMETERS)[number];

export const PARAMETER_TITLES: Record<Parameter, string> = {
  totalMass: "Total mass (M☉)",
  vMax: "Speed at periastron (c)",
  e0: "Eccentricity",
  distanceMpc: "Distance (Mpc)",
};

/** Effective samples: sampling stops at the first, and has failed below the second. */
export const [WANTED_SAMPLES, LEAST_SAMPLES] = [200, 50];

export const NOISE_FACTOR_NOTE =
  "Any trigger has a large factor against noise, having been chosen from millions of moments: only its p tells it from noise.";
