import { expect, it } from "vitest";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { condition, frameFor } from "../../../core/search/conditioning.ts";
import { filterDetector, SNR_RATE_HZ } from "../../../core/search/template/matched-filter.ts";
import { shapeOf } from "../../../core/search/template/shape.ts";
import { solveWaveform } from "../../../core/waveform/pn/waveform.ts";
import { waveformSpectra } from "../../../core/waveform/snr.ts";
import { readStrain } from "../../../main/formats/read-strain.ts";
import { describeFiles } from "../../../main/formats/strain-files.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";
import pycbc from "./pycbc-snr.json" with { type: "json" };

describeShared("the matched filter", () => {
  it.each(pycbc)("gives PyCBC's complex SNR to 1% in $file, for m1 = $source.m1", async (peer) => {
    const { files } = await describeFiles([sharedPath("data/strain/GW170814", peer.file)]);
    const { strain } = await readStrain(files, files[0]!);
    const shape = shapeOf(waveformSpectra(solveWaveform(peer.source)), 1, 0);
    const ours = withScratch(() => {
      const frame = frameFor(files[0]!, strain.rateHz);
      const { snr } = filterDetector(condition(strain, frame), [shape]).filters[0]!;
      const sampleOf = (i: number) =>
        Math.round((peer.firstGps - frame.originGps + i * peer.stepSeconds) * SNR_RATE_HZ);
      return peer.snr.map((_, at) => snr[2 * sampleOf(at >> 1) + (at & 1)]!);
    });
    const difference = Math.hypot(...ours.map((value, at) => value - peer.snr[at]!));
    expect(difference / Math.hypot(...peer.snr)).toBeLessThan(0.01);
  });
});
