// How well the default bank, built from 1.5PN fly-bys, matches those of each model, for H1 and L1 at O3's level.
// Usage: npm run script -- test/bench/bank-coverage.ts [INJECTIONS]
import { spectrumOf } from "../../core/detector/noise-curve.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import { buildBank } from "../../core/search/template/bank.ts";
import { canonicalPopulation, PAPER_POPULATION, VOLUME_POPULATION } from "../../core/simulation/population.ts";
import { WAVEFORM_NAMES } from "../../core/waveform/models.ts";
import { bestMatches } from "../support/bank-coverage.ts";

const count = Number(process.argv[2] ?? 400);
const noises = { H1: spectrumOf(modelCurve("O3", "H1")), L1: spectrumOf(modelCurve("O3", "L1")) };
const bank = buildBank(DEFAULT_SETTINGS.population, noises, 800);
console.log(`${bank.templates.length} templates`);
for (const [name, base] of Object.entries({ "the paper's": PAPER_POPULATION, "by volume": VOLUME_POPULATION })) {
  for (const waveform of WAVEFORM_NAMES) {
    const fits = bestMatches(bank, canonicalPopulation({ ...base, waveform }), noises, count);
    const total = fits.reduce((sum, { weight }) => sum + weight, 0);
    const mean = (of: (match: number) => number) => {
      const value = fits.reduce((sum, { match, weight }) => sum + weight * of(match), 0) / total;
      const error = Math.hypot(...fits.map(({ match, weight }) => weight * (of(match) - value))) / total;
      return `${value.toFixed(3)} ± ${error.toFixed(3)}`;
    };
    console.log(
      `${name}, ${waveform}: share matched to 0.97 ${mean((match) => Number(match >= 0.97))}, ` +
        `mean match ${mean((match) => match)}, volume kept ${mean((match) => match ** 3)}`,
    );
  }
}
