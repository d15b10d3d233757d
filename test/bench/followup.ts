// Calibrates the follow-up on simulated data, and draws docs/images/followup-pp.svg. It resumes from OUTCOMES.
// Usage: npm run -s script -- test/bench/followup.ts OUTCOMES.jsonl [calibration|loud|report…]
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { WANTED_SAMPLES } from "../../core/inference/parameters.ts";
import { quantile } from "../../core/inference/weights.ts";
import { WAVEFORM_NAMES } from "../../core/waveform/models.ts";
import { CASES, type Outcome, RANKED, settingOf } from "./followup-cases.ts";
import { ppPlot, uniformity } from "./followup-plot.ts";

const [path = "followup.jsonl", ...kinds] = process.argv.slice(2);

function outcomesOf(kind: string): Outcome[] {
  const lines = existsSync(path) ? readFileSync(path, "utf8").split("\n").filter(Boolean) : [];
  return lines.map((line): Outcome => JSON.parse(line)).filter((outcome) => outcome.kind === kind);
}

for (const [kind, { count, run }] of Object.entries(CASES)) {
  if (kinds.length > 0 && !kinds.includes(kind)) continue;
  const done = new Set(outcomesOf(kind).map(({ index }) => index));
  for (let index = 0; index < count; index++) {
    if (!done.has(index)) appendFileSync(path, `${JSON.stringify(run(index))}\n`);
  }
}

for (const kind of Object.keys(CASES)) {
  for (const waveform of WAVEFORM_NAMES) {
    const outcomes = outcomesOf(kind).filter(({ index }) => settingOf(index).waveform === waveform);
    if (outcomes.length === 0) continue;
    const converged = outcomes.filter(({ figures }) => figures.effectiveSamples! >= WANTED_SAMPLES).length;
    console.log(`${kind}, ${waveform}: ${converged} of ${outcomes.length} converged (least, median, most)`);
    for (const name of Object.keys(outcomes[0]!.figures)) {
      const sorted = Float64Array.from(outcomes, ({ figures }) => figures[name]!).sort();
      console.log(`  ${name}: ${[0, 0.5, 1].map((share) => quantile(sorted, share).toFixed(1)).join(", ")}`);
    }
  }
}

const injections = outcomesOf("calibration");
if (injections.length > 0) {
  const ranks = Object.keys(RANKED).map((name): [string, number[]] => [
    name,
    injections.map((one) => one.ranks![name]!),
  ]);
  for (const [name, values] of ranks) {
    const covered = values.filter((rank) => rank >= 0.05 && rank <= 0.95).length / values.length;
    console.log(
      `${name}: p = ${uniformity(values).toFixed(3)}, ${(100 * covered).toFixed(1)}% within the 90% interval`,
    );
  }
  writeFileSync(join(import.meta.dirname, "../../docs/images/followup-pp.svg"), ppPlot(ranks));
}
