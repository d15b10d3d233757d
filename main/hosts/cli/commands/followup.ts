import { writeFileSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { NOISE_FACTOR_NOTE, PARAMETER_TITLES, PARAMETERS } from "../../../../core/inference/parameters.ts";
import type { Interval } from "../../../../core/inference/posterior.ts";
import { InputError } from "../../../../core/input-error.ts";
import { gpsToUtc } from "../../../../core/time/gps.ts";
import {
  DEFAULT_WAVEFORM,
  WAVEFORM_MODELS,
  WAVEFORM_NAMES,
  type WaveformName,
} from "../../../../core/waveform/models.ts";
import { type CandidateFollowup, followUpCandidate, samplesCsv } from "../../../api/followup/followup.ts";
import { triggerById } from "../../../api/review/triggers.ts";
import { requireRun } from "../../../api/runs/runs.ts";
import { fileErrorCause } from "../../../formats/file-error.ts";
import { wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { table, threeDigits, warn } from "../output.ts";

/** A slip of the hand must not overwrite a workspace or strain. */
function csvPath(path: string): string {
  if (/\.csv$/i.test(path)) return path;
  throw new InvalidArgumentError("Expected a file name that ends in .csv.");
}

function describe(followup: CandidateFollowup): string {
  const { id, gps, network, merger, lnBayesMerger, lnBayesMergerError } = followup;
  const factor = (name: string, ln: number, error: number) => [name, ln.toFixed(2), error.toFixed(2)];
  const interval = ({ median, low, high }: Interval) => [
    threeDigits(median),
    [low, high].map(threeDigits).join(" to "),
  ];
  return [
    `Candidate ${id} in ${network}, at GPS ${gps.toFixed(3)} (${gpsToUtc(gps)}), with the ${WAVEFORM_MODELS[followup.waveform].title} waveform`,
    followup.meaning,
    table(
      ["A fly-by", "ln B", "Monte Carlo error"],
      [
        ...(lnBayesMerger === null ? [] : [factor("against a merger", lnBayesMerger, lnBayesMergerError!)]),
        factor("against unrelated glitches", followup.lnBayesGlitch, followup.lnBayesGlitchError),
        factor("against noise", followup.lnBayesNoise, followup.lnBayesNoiseError),
        ...Object.entries(followup.lnBayesAlone).map(([detector, { ln, error }]) =>
          factor(`in ${detector} alone, against noise`, ln, error),
        ),
      ],
    ),
    NOISE_FACTOR_NOTE,
    `Network SNR ${followup.networkSnr.toFixed(1)}; ${Math.floor(followup.effectiveSamples)} effective samples ` +
      `from ${followup.orbits} orbits; seed ${followup.seed}.` +
      (merger
        ? `\nThe best merger, of ${threeDigits(merger.m1)} and ${threeDigits(merger.m2)} M☉ as observed, has ${merger.snr.toFixed(1)}.`
        : ""),
    followup.hasPosterior &&
      table(
        ["If it is a fly-by", "Median", "90%", "Prior's median", "Prior's 90%"],
        PARAMETERS.map((name) => [
          PARAMETER_TITLES[name],
          ...interval(followup.marginals[name]),
          ...interval(followup.marginals[name].priorInterval),
        ]),
      ),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function addFollowup(program: Command): void {
  program
    .command("followup")
    .description("weigh a candidate as a fly-by against a merger, glitches and noise, and estimate its source")
    .argument("<id>", "the candidate", wholeNumber(1))
    .addOption(
      new Option(
        "--waveform <model>",
        "the paper's 1.5PN, or effective-one-body: right for close passages, without spins",
      )
        .choices(WAVEFORM_NAMES)
        .default(DEFAULT_WAVEFORM),
    )
    .option("--samples <file.csv>", "write the posterior samples", csvPath)
    .option("--seed <n>", "sample again with these random numbers, and keep that result", wholeNumber(0))
    .action((id: number, options: { waveform: WaveformName; samples?: string; seed?: number }, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const followup = await followUpCandidate(session, id, { waveform: options.waveform, seed: options.seed });
        try {
          if (options.samples) writeFileSync(options.samples, samplesCsv(followup));
        } catch (error) {
          throw new InputError(`${options.samples}: ${fileErrorCause(error)}`);
        }
        const run = requireRun(session, triggerById(session, id).runId);
        if (run.simulation) warn(`Run ${run.id} searched simulated data.`);
        followup.warnings.forEach(warn);
        const { samples: _samples, waveforms: _waveforms, ...summary } = followup;
        answer(summary, () => describe(followup));
      }),
    );
}
