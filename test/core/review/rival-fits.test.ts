import { expect, it } from "vitest";
import { antennaResponse } from "../../../core/detector/antenna.ts";
import { mapDetectors } from "../../../core/detector/network.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { decodeFloats } from "../../../core/numerics/float-codec.ts";
import { Random } from "../../../core/numerics/random.ts";
import { type Fit, rivalFits } from "../../../core/review/rival-fits.ts";
import { shapeOf } from "../../../core/search/template/shape.ts";
import { addChirp, drawChirp } from "../../../core/simulation/chirp.ts";
import { addInjection, drawInjection, physicalSpectra } from "../../../core/simulation/injection.ts";
import { PAPER_POPULATION } from "../../../core/simulation/population.ts";
import { type Scene, simulatedEvidence } from "../../support/simulated-evidence.ts";

const GPS = 1_187_000_000;
const detectors = ["H1", "L1"] as const;
const noises = mapDetectors(detectors, (detector) => modelCurve("O2", detector));
const flyBy = drawInjection(new Random(1), { ...PAPER_POPULATION, mass: [5, 15], networkSnr: [15, 40] }, GPS, noises);
const merger = drawChirp(new Random(2), GPS, noises, 20, [60, 60]);
const { fPlus, fCross } = antennaResponse("L1", flyBy.place);
const rivals = {
  template: shapeOf(physicalSpectra(flyBy.source)!, fPlus, fCross),
  merger: { chi1: 0, chi2: 0, ...merger.source },
  glitches: [],
};

/** Without noise, the right shape has the optimal SNR and leaves nothing. */
function fitsOf(place: typeof flyBy.place, add: Scene["add"]) {
  const evidence = simulatedEvidence({ detectors, gps: GPS, seed: 3, add, isNoiseless: true });
  const [h1, l1] = detectors.map((detector) => antennaResponse(detector, place).delaySeconds);
  return rivalFits(evidence, GPS + l1!, { H1: h1! - l1! }, rivals).map((fits) => {
    const shareLeft = ({ waveform }: Fit) => {
      const fitted = decodeFloats(waveform);
      const strain = evidence[fits.detector]!.samples.subarray(fits.firstSample, fits.firstSample + fitted.length);
      return (Math.hypot(...strain.map((value, i) => value - fitted[i]!)) / Math.hypot(...strain)) ** 2;
    };
    return { ...fits, shareLeft };
  });
}

it("fits a fly-by with its template, at its optimal SNR, and worse with a merger", () => {
  const fits = fitsOf(flyBy.place, (samples, grid, detector) => addInjection(samples, grid, flyBy, detector));
  expect(fits.map(({ detector }) => detector)).toEqual(["L1", "H1"]);
  for (const { detector, template, merger, snrSeries, shareLeft } of fits) {
    expect(template.snr / flyBy.snrs[detector]!).toBeCloseTo(1, 1);
    expect(Math.max(...decodeFloats(snrSeries))).toBeCloseTo(template.snr, 3);
    expect(shareLeft(template)).toBeLessThan(0.02);
    expect(shareLeft(merger!)).toBeGreaterThan(0.2);
  }
});

it("fits a merger with the merger, at its optimal SNR, and worse with the template", () => {
  const fits = fitsOf(merger.place, (samples, grid, detector) => addChirp(samples, grid, merger, detector));
  for (const { detector, template, merger: fit, shareLeft } of fits) {
    expect(fit!.snr / merger.snrs[detector]!).toBeCloseTo(1, 1);
    expect(shareLeft(fit!)).toBeLessThan(0.02);
    expect(shareLeft(template)).toBeGreaterThan(0.2);
  }
});
