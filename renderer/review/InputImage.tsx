import { type ComponentProps, useLayoutEffect, useRef } from "react";
import { INPUT_COLUMNS } from "../../core/classifier/architecture.ts";
import { type EnergyImage, energyPixels } from "../../core/signal/energy-image.ts";
import { fittedMostEnergy } from "../../plots/colour-range.ts";

/** Rows of the classifier's image, which has its top first. A pixel is (ln energy − 1) / 8. */
function inputEnergies(pixels: Uint8Array): EnergyImage {
  const rows = pixels.length / INPUT_COLUMNS;
  const values = Float32Array.from(pixels, (_, i) => {
    const pixel = pixels[(rows - 1 - Math.floor(i / INPUT_COLUMNS)) * INPUT_COLUMNS + (i % INPUT_COLUMNS)]!;
    return pixel && Math.exp((8 * pixel) / 255 + 1);
  });
  return { values, columns: INPUT_COLUMNS, rows };
}

/** The top of the colour range for a whole image. */
export function inputMostEnergy(pixels: Uint8Array, chosen: number | "auto"): number {
  return chosen === "auto" ? fittedMostEnergy([inputEnergies(pixels)]) : chosen;
}

/** In the spectrograms' colours. */
export function inputColours(pixels: Uint8Array, mostEnergy: number): Uint8ClampedArray<ArrayBuffer> {
  return energyPixels(inputEnergies(pixels), mostEnergy);
}

/** RGBA pixels, as wide as the classifier's image. */
export function InputImage({
  colours,
  ...rest
}: { colours: Uint8ClampedArray<ArrayBuffer> } & ComponentProps<"canvas">) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    canvas.current!.getContext("2d")!.putImageData(new ImageData(colours, INPUT_COLUMNS), 0, 0);
  }, [colours]);
  return <canvas ref={canvas} width={INPUT_COLUMNS} height={colours.length / 4 / INPUT_COLUMNS} {...rest} />;
}
