import { modelCurve } from "../detector/noise-models.ts";
import { approachOf } from "../waveform/eob/encounter.ts";
import { constantsOf } from "../waveform/eob/hamiltonian.ts";
import { conservativePeriastron } from "../waveform/eob/periastron.ts";
import { type ModelledSource, type WaveformName, waveformNameOf } from "../waveform/models.ts";
import { detectorSnr } from "../waveform/snr.ts";
import { PAPER_EXAMPLE, type Source, xiFromMaxSpeed } from "../waveform/source.ts";
import { physicalSpectra } from "./population.ts";

// Fly-bys look much alike. So a source's SNR is about its strain at periastron, times a function of how long the
// passage takes, which one typical orbit gives at a ladder of masses.

const TYPICAL = {
  ...PAPER_EXAMPLE,
  chi1: 0,
  chi2: 0,
  e0: 1.5,
  xi0: xiFromMaxSpeed(0.34, 1.5),
  Theta: 0,
  distanceMpc: 1,
};
const LADDER = { lightest: 1, ratio: Math.SQRT2, rungs: 21 };

/** The strain at periastron and the passage's time, each up to a constant. */
function passageOf(source: Source) {
  const approach = approachOf(source);
  const r = conservativePeriastron(approach);
  const speed = Math.max(constantsOf(approach).j / r, 1 / Math.sqrt(r));
  const mass = source.m1 + source.m2;
  return { strain: approach.nu * mass * (speed * speed + 1 / r), time: (mass * r) / speed };
}

const ladders = new Map<WaveformName, { shortest: number; lnSnrPerStrain: number[] }>();

function ladderOf(waveform: WaveformName) {
  if (!ladders.has(waveform)) {
    const noise = modelCurve("O3", "L1");
    const sources = Array.from({ length: LADDER.rungs }, (_, rung) => {
      const half = (LADDER.lightest * LADDER.ratio ** rung) / 2;
      return { ...TYPICAL, m1: half, m2: half, waveform };
    });
    const lnSnrPerStrain = sources.map((source) =>
      Math.log(detectorSnr(physicalSpectra(source)!, { fPlus: 1, fCross: 0 }, noise) / passageOf(source).strain),
    );
    ladders.set(waveform, { shortest: passageOf(sources[0]!).time, lnSnrPerStrain });
  }
  return ladders.get(waveform)!;
}

/** How far a source is heard, up to a constant, without solving its orbit. It only steers draws, so it may be rough. */
export function estimateReach(source: ModelledSource): number {
  const { shortest, lnSnrPerStrain } = ladderOf(waveformNameOf(source));
  const { strain, time } = passageOf(source);
  const rung = Math.max(0, Math.log(time / shortest) / Math.log(LADDER.ratio));
  const below = Math.min(Math.floor(rung), LADDER.rungs - 2);
  const [low, high] = [lnSnrPerStrain[below]!, lnSnrPerStrain[below + 1]!];
  const cosSquared = Math.cos(source.Theta) ** 2;
  const view = Math.sqrt((1 + cosSquared) ** 2 / 4 + cosSquared);
  return strain * view * Math.exp(low + (rung - below) * (high - low));
}
