// Flat ΛCDM with Planck 2015's parameters. Radiation is left out: it changes a distance by under 1e-4 to z = 1.
const HUBBLE_KM_PER_SECOND_MPC = 67.9;
const OMEGA_MATTER = 0.3065;
const HUBBLE_MPC = 299_792.458 / HUBBLE_KM_PER_SECOND_MPC;
const SIMPSON_STEPS = 32;

export const COSMOLOGY_TEXT = `Planck 2015 (flat, H₀ = ${HUBBLE_KM_PER_SECOND_MPC} km/s/Mpc, Ωm = ${OMEGA_MATTER})`;

/** H(z) / H₀. */
function expansionRate(redshift: number): number {
  return Math.sqrt(OMEGA_MATTER * (1 + redshift) ** 3 + 1 - OMEGA_MATTER);
}

/** Simpson's rule in ln(1 + z), in which the integrands are smooth out to any redshift. */
function integrateTo(redshift: number, integrand: (redshift: number) => number): number {
  const step = Math.log1p(redshift) / SIMPSON_STEPS;
  let sum = 0;
  for (let i = 0; i <= SIMPSON_STEPS; i++) {
    const z = Math.expm1(i * step);
    sum += (i % SIMPSON_STEPS === 0 ? 1 : 2 + 2 * (i % 2)) * integrand(z) * (1 + z);
  }
  return (sum * step) / 3;
}

export function comovingDistanceMpc(redshift: number): number {
  return HUBBLE_MPC * integrateTo(redshift, (z) => 1 / expansionRate(z));
}

export function luminosityDistanceMpc(redshift: number): number {
  return (1 + redshift) * comovingDistanceMpc(redshift);
}

/** dD_L/dz. */
function luminositySlopeMpc(redshift: number): number {
  return comovingDistanceMpc(redshift) + ((1 + redshift) * HUBBLE_MPC) / expansionRate(redshift);
}

/** The redshift at a luminosity distance. Newton's method falls to it from above, since the distance is convex. */
export function redshiftAt(distanceMpc: number): number {
  let redshift = distanceMpc / HUBBLE_MPC;
  for (let i = 0; i < 50; i++) {
    const change = (luminosityDistanceMpc(redshift) - distanceMpc) / luminositySlopeMpc(redshift);
    redshift -= change;
    if (!(Math.abs(change) > 1e-9 * redshift)) break;
  }
  return redshift;
}

/** dV_c/dz over 1 + z: a source's clock runs that much slower than ours. */
function volumePerRedshiftMpc3(redshift: number): number {
  return (4 * Math.PI * HUBBLE_MPC * comovingDistanceMpc(redshift) ** 2) / (expansionRate(redshift) * (1 + redshift));
}

/** ∫ dV_c / (1 + z): times a rate per comoving volume and source time, it gives the rate that we observe. */
export function surveyedVolumeMpc3(redshift: number): number {
  return integrateTo(redshift, volumePerRedshiftMpc3);
}

/** How fast that volume grows with luminosity distance: 4πD² in flat space. */
export function surveyedVolumePerMpc(redshift: number): number {
  return volumePerRedshiftMpc3(redshift) / luminositySlopeMpc(redshift);
}
