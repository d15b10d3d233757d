import { describe, expect, it } from "vitest";
import { initialModel } from "../../../core/classifier/architecture.ts";
import { ALL_REAL_DATA, decodeClassifier, encodeClassifier } from "../../../main/formats/classifier-file.ts";
import { encodeModel } from "../../../main/formats/model-file.ts";

const folds = [null, "seed1"].map((simulation, fold) => ({
  weights: initialModel("compact", fold).weights,
  trainedSpans: [{ startGps: 10 * fold, endGps: 10 * fold + 5, simulation }],
}));
const pair = { architecture: "compact" as const, folds, card: { name: "Blips <b>L1</b>" } };
const bytes = Buffer.from(encodeClassifier(pair));
const withCard = (card: Record<string, unknown>) => encodeModel({ ...initialModel("compact", 1), card });

describe("a classifier's file", () => {
  it("gives back both folds, each with what it learned from", () => {
    expect(decodeClassifier(bytes, "m")).toEqual(pair);
  });

  it("takes a model that does not say what it learned from to have seen all real data", () => {
    expect(decodeClassifier(withCard({}), "m").folds[0]!.trainedSpans).toEqual([ALL_REAL_DATA]);
  });

  it.each<[string, Uint8Array]>([
    ["is cut off", bytes.subarray(0, -1)],
    ["is damaged: its weights fail their checksum", Buffer.concat([bytes.subarray(0, -4), Buffer.from([1, 0, 0, 0])])],
    ["is damaged: its card's trainedSpans", withCard({ trainedSpans: [{ startGps: "yesterday" }] })],
    ["is not a Flyby model file", Buffer.from("gps,label\n")],
  ])("is refused when it %s", (cause, damaged) => {
    expect(() => decodeClassifier(damaged, "m")).toThrow(`m ${cause}`);
  });
});
