import type { SkyPlace } from "../../core/detector/antenna.ts";
import type { ByDetector } from "../../core/detector/network.ts";
import { physicalSpectra, sourceAt } from "../../core/simulation/population.ts";
import { redshiftAt, surveyedVolumeMpc3 } from "../../core/waveform/cosmology.ts";
import { type ModelledSource, waveformModelOf } from "../../core/waveform/models.ts";
import { type Noise, optimalSnrs } from "../../core/waveform/snr.ts";

/** The volume in which one source passes an SNR, with no weights: in flat space, and in its model's. Null if unphysical. */
export function volumeAboveSnr(source: ModelledSource, place: SkyPlace, noises: ByDetector<Noise>, snr: number) {
  const reachOf = (placed: ModelledSource) => {
    const spectra = physicalSpectra(placed);
    return spectra ? (placed.distanceMpc * optimalSnrs(spectra, place, noises).networkSnr) / snr : 0;
  };
  let reachMpc = reachOf(source);
  if (reachMpc === 0) return null;
  const flatMpc3 = (4 / 3) * Math.PI * reachMpc ** 3;
  if (!waveformModelOf(source).isCosmological) return { flatMpc3, mpc3: flatMpc3 };
  // Each round leaves an error smaller by about the redshift.
  for (let error = redshiftAt(reachMpc); error > 0.005; error *= redshiftAt(reachMpc))
    reachMpc = reachOf(sourceAt(source, reachMpc));
  return { flatMpc3, mpc3: surveyedVolumeMpc3(redshiftAt(reachMpc)) };
}
