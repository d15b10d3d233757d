import { expect, it } from "vitest";
import { mapDetectors } from "../../../core/detector/network.ts";
import { EXAMPLE_CLASSES } from "../../../core/review/example-classes.ts";
import { guideExample, practiceExample } from "../../../core/review/examples.ts";
import { spectrogram } from "../../../core/signal/spectrogram.ts";
import { widen } from "../../../core/time/segments.ts";

/** Noise passes this in about one tile of 2²⁰. */
const LOUD_ENERGY = 20;

it.each(EXAMPLE_CLASSES)("shows %s in the detectors that the guide says", (label) => {
  const { evidence, gps } = guideExample(label);
  const view = { span: widen({ startGps: gps, endGps: gps }, 0.25), columns: 250, rows: 30 };
  const isLoud = mapDetectors(["L1", "H1"], (name) => Math.max(...spectrogram(evidence[name]!, view)) > LOUD_ENERGY);
  expect(isLoud).toEqual({ L1: label !== "noise", H1: label === "signal" || label === "merger" });
});

it("gives the same practice candidate for the same seed", () => {
  const [first, again, other] = [5, 5, 6].map((seed) => practiceExample(seed).evidence.L1!.samples.slice(0, 50));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});
