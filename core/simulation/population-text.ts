import { waveformModelOf } from "../waveform/models.ts";
import type { Population } from "./population.ts";

export function describePopulation(population: Population): string {
  const { mass, vMax, j0, spin, angles, distances, distanceMpc, networkSnr } = population;
  const { title, hasSpin, isCosmological } = waveformModelOf(population);
  return [
    `${title} waveform`,
    `${mass.join("–")} M☉ each`,
    `${vMax.join("–")} c`,
    `j₀ ${j0.join("–")}`,
    hasSpin ? `spin ${spin.join("–")}` : "no spin",
    angles === "isotropic" ? "isotropic" : "uniform angles",
    distances === "volume"
      ? `uniform in ${isCosmological ? "comoving " : ""}volume down to SNR ${networkSnr[0]}`
      : `${distanceMpc.join("–")} Mpc, SNR ${networkSnr.join("–")}`,
  ].join(", ");
}
