// The paper's whole analysis, by the README's commands, on simulated data with glitches; see docs/performance.md.
//   npm run bench -- campaign [--seconds 86400] [--keep FOLDER]
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { eventsNear } from "../../core/simulation/event-match.ts";
import type { Sensitivity } from "../../main/api/sensitivity/types.ts";
import type { Run, Trigger } from "../../main/api/types.ts";
import { formatLabels } from "../../main/formats/tables/labels.ts";
import { readTruthFile } from "../../main/formats/truth-file.ts";
import { measureCommand } from "./search-process.ts";

const { values: flags } = parseArgs({
  options: { seconds: { type: "string", default: "86400" }, keep: { type: "string" } },
});
const folder = flags.keep ?? mkdtempSync(join(tmpdir(), "flyby-campaign-"));
mkdirSync(folder, { recursive: true });
const [strain, workspace] = [join(folder, "strain"), join(folder, "campaign.flyby")];
const findings: string[] = [];

function stage<T>(name: string, ...args: (string | number)[]): T {
  const command = [...args.map(String), "--workspace", workspace];
  const { answer, wallSeconds, cpuSeconds, peakBytes } = measureCommand<T>(availableParallelism(), ...command);
  console.log(`| ${name} | ${wallSeconds.toFixed(1)} | ${cpuSeconds.toFixed(1)} | ${Math.round(peakBytes / 1e6)} |`);
  return answer;
}

function inject(name: string, run: Run): void {
  const { measure, cut } = stage<Sensitivity>(name, "inject", "--run", run.id, "--count", 1000);
  findings.push(`${name}: ${measure.overall.found} of ${measure.overall.count} found at ${cut} a day.`);
}

console.log(`${flags.seconds} s on ${availableParallelism()} cores; load ${loadavg()[0]?.toFixed(1)} at the start.\n`);
console.log("| Stage | Wall, s | CPU, s | Peak memory, MB |\n| --- | --: | --: | --: |");
try {
  const rates = ["--per-hour", "flyby=0.5", "--per-hour", "chirp=0.25"];
  stage("Simulate", "simulate", strain, "--seconds", flags.seconds, ...rates);
  const truth = readTruthFile(join(strain, "truth.json"));
  const kindAt = (trigger: Trigger) => eventsNear(trigger, truth.events).find((event) => event.isAtTrigger)?.kind;
  const tally = (name: string, triggers: Trigger[]) => {
    const rare = Map.groupBy(
      triggers.filter(({ farPerDay }) => farPerDay! <= 1),
      (trigger) => kindAt(trigger) ?? "noise",
    );
    findings.push(
      `${name}: ${triggers.length} triggers; at 1 a day or less: ${[...rare].map(([kind, own]) => `${own.length} ${kind}`).join(", ")}.`,
    );
  };
  findings.push(`The data holds ${truth.events.filter(({ kind }) => kind === "flyby").length} fly-bys.`);

  const correlation = stage<Run>("Correlation search, 42 slides, scored", "search", strain, "--slides", 42);
  tally("Correlation search", correlation.triggers);
  const template = stage<Run>("Template search, 42 slides", "search", strain, "--slides", 42, "--engine", "template");
  tally("Template search", template.triggers);
  inject("1,000 injections, correlation", correlation);
  inject("1,000 injections, template", template);
  stage("Train", "train", "--run", correlation.id);

  // The simulation's truth stands in for an analyst.
  const labels = stage<Trigger[]>("List the candidates", "candidates", "--run", correlation.id)
    .slice(0, 200)
    .map((trigger) => {
      const kind = kindAt(trigger);
      const label = kind === undefined ? "noise" : kind === "flyby" ? "signal" : kind === "chirp" ? "merger" : "glitch";
      const author = "the simulation's truth";
      return {
        gps: trigger.gps,
        label,
        note: null,
        detector: null,
        author,
        labelledAt: null,
        simulation: truth.simulation,
        slideSeconds: 0,
        superseded: false,
      };
    });
  writeFileSync(join(folder, "labels.csv"), formatLabels(labels));
  stage(`Import ${labels.length} labels`, "label", "--import", join(folder, "labels.csv"));
  stage("Retrain, and rescore the run", "train", "--run", correlation.id);
  tally(
    "After retraining",
    measureCommand<Trigger[]>(1, "candidates", "--run", `${correlation.id}`, "--workspace", workspace).answer,
  );
  if (template.triggers[0]) stage("Follow up one candidate", "followup", template.triggers[0].id);
  stage("Report", "export", join(folder, "report.html"), "--run", template.id);
  findings.push(`The workspace takes ${Math.round(statSync(workspace).size / 1e6)} MB.`);
} finally {
  console.log(`\n${findings.join("\n")}`);
  if (!flags.keep) rmSync(folder, { recursive: true });
}
