import { spectrumOf } from "../detector/noise-curve.ts";
import { modelCurve } from "../detector/noise-models.ts";
import { memoize } from "../numerics/memoize.ts";
import { Random } from "../numerics/random.ts";
import { HIGH_HZ, LOW_HZ } from "../signal/band.ts";
import { STRAIN_SCALE } from "../waveform/frame.ts";
import { WAVEFORM_MODELS, WAVEFORM_NAMES, type WaveformName } from "../waveform/models.ts";
import { bandWeights, MassProposal, powerLadder } from "./mass-proposal.ts";
import { MERGER_STRETCH } from "./observation.ts";
import type { Template } from "./overlaps.ts";
import { massDensity, orbitAxes, roughVolume, unitSource } from "./prior.ts";
import { Proposal } from "./proposal.ts";
import { atMass, blankSpectra, solveShape } from "./shape.ts";

const ORBITS_PER_MODEL = 32;
const MASSES_PER_ORBIT = 4;

/** `weight` is the prior's density over that of the draw, before the volume in which it is heard. */
export type FlyByTemplate = { template: Template; weight: number };

/** It only steers the draws: the data's own noise weighs them. */
function typicalBands(): Float64Array {
  const { asd, stepHz } = spectrumOf(modelCurve("O3", "L1"));
  const normWeights = new Float64Array(MERGER_STRETCH.bins).map((_, bin) => {
    const hz = bin / MERGER_STRETCH.seconds;
    return hz < LOW_HZ || hz > HIGH_HZ ? 0 : (hz * STRAIN_SCALE * asd[Math.round(hz / stepHz)]!) ** -2;
  });
  return bandWeights([{ normWeights, stretch: MERGER_STRETCH }]);
}

function drawsOf(waveform: WaveformName): FlyByTemplate[] {
  const random = new Random("fly-by bank", waveform);
  const proposal = Proposal.leaningTo(random, orbitAxes(WAVEFORM_MODELS[waveform]), roughVolume);
  const bands = typicalBands();
  const bank: FlyByTemplate[] = [];
  while (bank.length < ORBITS_PER_MODEL * MASSES_PER_ORBIT) {
    const { place, weight } = proposal.draw(random);
    const shape = solveShape(waveform, unitSource(random, place));
    if (!shape) continue;
    for (const mass of new MassProposal(shape, powerLadder(shape), bands).near(random, MASSES_PER_ORBIT, null)) {
      const { plus, cross } = atMass(
        shape,
        mass.totalMass,
        blankSpectra(1 / MERGER_STRETCH.seconds, MERGER_STRETCH.bins),
      );
      const angle = random.uniform(0, Math.PI);
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      bank.push({
        template: plus.map((value, i) => cos * value + sin * cross[i]!),
        weight: weight * mass.weight * massDensity(shape.source, mass.totalMass),
      });
    }
  }
  return bank;
}

/** Weighted draws of the follow-up's prior, each seen in one polarisation. Every model has its share. */
export const flyByBank = memoize(() => WAVEFORM_NAMES.flatMap(drawsOf));
