import { readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { initialModel } from "../../../core/classifier/architecture.ts";
import { decodeModel, encodeModel, readModelFile, writeModelFile } from "../../../main/formats/model-file.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();
const model = { ...initialModel("compact", 1), card: { name: "Modèle <b>M☉</b>", epochs: [1, 2] } };
const bytes = Buffer.from(encodeModel(model));
const replaced = (from: string, to: string) => Buffer.from(bytes.toString("latin1").replace(from, to), "latin1");
const endingIn = (weight: number) =>
  Buffer.concat([bytes.subarray(0, -4), Buffer.from(Float32Array.of(weight).buffer)]);

describe("a model file", () => {
  it("gives back the weights and the card", () => {
    const folder = scratch();
    writeModelFile(join(folder, "my model.safetensors"), model);
    expect(readModelFile(join(folder, "my model.safetensors"))).toEqual(model);
    expect(readdirSync(folder)).toHaveLength(1);
  });

  it.each<[string, Uint8Array]>([
    ["is empty", new Uint8Array()],
    ["is not a Flyby model file", Buffer.from("<!doctype html><title>Sign in</title>")],
    ["is not a Flyby model file", replaced("flyby-model", "other-model")],
    ["is cut off", bytes.subarray(0, 100)],
    ["is cut off", bytes.subarray(0, -1)],
    ["holds more than the weights", Buffer.concat([bytes, Buffer.alloc(4)])],
    ["has format version 2", replaced('"version":"1"', '"version":"2"')],
    ['is for the architecture "valueOf"', replaced("compact", "valueOf")],
    ["has stem.filter in the shape 3 × 3 × 16 × 1", replaced("[3,3,1,16]", "[3,3,16,1]")],
    ["lacks stem.filter as 32-bit floats", replaced("F32", "F16")],
    ["is damaged: stem.filter is misplaced", replaced("[0,576]", "[4,576]")],
    ["has a card that is not a JSON object", replaced('"card":"{', '"card":"[')],
    ["holds weights that are not finite, in head.bias", endingIn(Number.NaN)],
    ["is damaged: its weights fail their checksum", endingIn(0.5)],
  ])("is refused when it %s", (cause, damaged) => {
    expect(() => decodeModel(damaged, "m.safetensors")).toThrow(`m.safetensors ${cause}`);
  });

  it("is refused when missing, a folder, or too large", () => {
    const path = join(scratch(), "model");
    expect(() => readModelFile(path)).toThrow("does not exist");
    expect(() => readModelFile(scratch())).toThrow("is not a file");
    writeFileSync(path, "");
    truncateSync(path, 101e6);
    expect(() => readModelFile(path)).toThrow("over 100 MB");
  });

  it("is not replaced by a model that could not be read back", () => {
    const path = join(scratch(), "model");
    writeModelFile(path, model);
    expect(() => writeModelFile(path, { ...model, weights: model.weights.with(0, Infinity) })).toThrow("not finite");
    expect(() => writeModelFile(path, { ...model, card: { text: "x".repeat(1e6) } })).toThrow("over 1 MB");
    expect(() => writeModelFile(join(path, "below"), model)).toThrow("cannot be written");
    expect(readModelFile(path)).toEqual(model);
  });
});
