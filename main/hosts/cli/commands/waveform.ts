import { once } from "node:events";
import { type Command, Option } from "commander";
import { describeFlyby } from "../../../../core/waveform/flyby.ts";
import { MOST_SAMPLES, SIGNAL_HALF_SECONDS, samplePolarisations } from "../../../../core/waveform/model.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES, type WaveformName } from "../../../../core/waveform/models.ts";
import { numberFrom, wholeNumber } from "../arguments.ts";
import { warn } from "../output.ts";

type Options = { first?: number; rate?: number; samples?: number; name?: string; waveform?: WaveformName };

const DEFAULT_RATE_HZ = 4096;
const SAMPLES_PER_WRITE = 8192;

/** In pieces, since the longest output is more than a string can hold. */
async function writeEach(count: number, text: (index: number) => string): Promise<void> {
  for (let first = 0; first < count && process.stdout.writable; first += SAMPLES_PER_WRITE) {
    const piece = Array.from({ length: Math.min(SAMPLES_PER_WRITE, count - first) }, (_, i) => text(first + i));
    // The wait fails only if the reader has gone, which ends the loop.
    if (!process.stdout.write(piece.join(""))) await once(process.stdout, "drain").catch(() => (count = 0));
  }
}

async function writeJson(fields: Record<string, number | string>, series: Record<string, Float64Array>): Promise<void> {
  process.stdout.write(JSON.stringify(fields).slice(0, -1));
  for (const [name, values] of Object.entries(series)) {
    process.stdout.write(`,"${name}":[`);
    await writeEach(values.length, (i) => `${i > 0 ? "," : ""}${values[i]}`);
    process.stdout.write("]");
  }
  process.stdout.write("}\n");
}

export function addWaveform(program: Command): void {
  program
    .command("waveform")
    .description("print h₊ and h× of a fly-by")
    .argument(
      "<source.json>",
      "m1, m2 and distanceMpc, with chi1, theta1, phi1, chi2, theta2, phi2, xi0, e0, Phi0 and Theta (1.5PN) " +
        "or with speedAtInfinity, impactParameter, inclination and phase (EOB)",
    )
    .option(
      "--first <seconds>",
      `the first sample's time from periastron, at which the source's values hold (default: ${-SIGNAL_HALF_SECONDS})`,
      numberFrom(-1e6, 1e6),
    )
    .option("--rate <hz>", `the sample rate (default: ${DEFAULT_RATE_HZ})`, numberFrom(1e-3, 1e9))
    .option("--samples <n>", "how many (default: as far after periastron as before)", wholeNumber(1, MOST_SAMPLES))
    .option("--name <name>", "which source, if the file lists several: its name, or its number if it has none")
    .addOption(
      new Option(
        "--waveform <model>",
        `the model (default: the file's; ${DEFAULT_WAVEFORM} for a source with xi0 and e0)`,
      ).choices(WAVEFORM_NAMES),
    )
    .action(async (path: string, options: Options, command: Command) => {
      const { readSourceFile } = await import("../../../formats/source-file.ts");
      const { within } = await import("../../../formats/tables/text-file.ts");
      const { source, ignored, ...file } = readSourceFile(path, options.name);
      const firstSeconds = options.first ?? file.firstSeconds ?? -SIGNAL_HALF_SECONDS;
      const rateHz = options.rate ?? file.rateHz ?? DEFAULT_RATE_HZ;
      if (options.samples === undefined && firstSeconds >= 0)
        command.error("error: --samples is needed when the first sample is not before periastron");
      const samples = options.samples ?? Math.ceil(-2 * firstSeconds * rateHz);
      const flyby = within(path, () => describeFlyby(source, options.waveform ?? file.waveform));
      const { plus, cross } = within(path, () => samplePolarisations(flyby.solve, firstSeconds, rateHz, samples));

      if (ignored.length > 0) warn(`${path}: a source has no ${ignored.join(", ")}; ignored.`);
      if (flyby.caution) warn(flyby.caution);
      if (command.optsWithGlobals().json)
        return writeJson({ firstSeconds, rateHz, waveform: flyby.waveform, ...flyby.figures }, { plus, cross });

      const row = (cells: string[]) => `${cells.map((cell) => cell.padStart(17)).join(" ")}\n`;
      process.stdout.write(`#${row(["seconds", "plus", "cross"]).slice(1)}`);
      await writeEach(samples, (i) =>
        row([(firstSeconds + i / rateHz).toFixed(9), plus[i]!.toExponential(9), cross[i]!.toExponential(9)]),
      );
    });
}
