import { antennaResponse } from "../../core/detector/antenna.ts";
import type { ByDetector } from "../../core/detector/network.ts";
import type { NoiseSpectrum } from "../../core/detector/noise-spectrum.ts";
import { Random } from "../../core/numerics/random.ts";
import type { TemplateBank } from "../../core/search/template/bank-types.ts";
import { drawInjection } from "../../core/simulation/injection.ts";
import { type Population, physicalSpectra } from "../../core/simulation/population.ts";
import { waveformMatch } from "../../core/waveform/match.ts";
import type { WaveformSpectra } from "../../core/waveform/snr.ts";

const GPS = 1_240_000_000;

/** One detector's strain, in the place of h₊. */
function projected({ stepHz, plus, cross }: WaveformSpectra, { fPlus, fCross }: { fPlus: number; fCross: number }) {
  const strain = plus.map((value, i) => fPlus * value + fCross * cross[i]!);
  return { stepHz, plus: strain, cross: strain };
}

/** Each injection's best match with the bank in L1, by other code than the bank's own, and the volume that it stands for. */
export function bestMatches(
  bank: TemplateBank,
  population: Population,
  noises: ByDetector<NoiseSpectrum>,
  count: number,
) {
  const templates = bank.templates.map((template) => projected(physicalSpectra(template.source)!, template));
  const random = new Random("bank coverage");
  return Array.from({ length: count }, () => {
    const { source, place, weight } = drawInjection(random, population, GPS, noises);
    const signal = projected(physicalSpectra(source)!, antennaResponse("L1", place));
    const matches = templates.map((template) => waveformMatch(signal, template, { fPlus: 1, fCross: 0 }, noises.L1!));
    return { match: Math.max(...matches), weight: weight?.mpc3 ?? 1 };
  });
}
