import { useQuery } from "@tanstack/react-query";
import { FlaskConical } from "lucide-react";
import { useEffect } from "react";
import type { RunSummary } from "../../main/api/types.ts";
import { dataQuery, demoQuery, runsQuery } from "../common/api/queries.ts";
import { plural } from "../common/format.ts";
import { showsSimulation } from "../common/plots/paper.ts";
import styles from "./App.module.css";

/** What a view shows: one run (the latest, if none is named), the files, or something of the whole workspace. */
export type Subject = { kind: "run"; runId?: string } | { kind: "files" | "workspace" | "practice" };

function ofRuns(runs: RunSummary[], subject: Subject): string | null {
  if (subject.kind === "practice") return "These candidates are made for practice.";
  if (subject.kind === "run") {
    const run = subject.runId === undefined ? runs[0] : runs.find(({ id }) => String(id) === subject.runId);
    return run?.simulation ? `Run ${run.id} searched a simulation (${run.simulation}), not a detector's data.` : null;
  }
  const simulated = runs.filter((run) => run.simulation !== null).length;
  if (simulated === 0) return null;
  return simulated === runs.length
    ? "No run in this workspace searched a detector's data."
    : `${simulated} of this workspace's ${plural(runs.length, "run")} searched a simulation.`;
}

function ofFiles(files: { simulation: string | null }[]): string | null {
  const simulated = files.filter((file) => file.simulation !== null).length;
  if (simulated === 0) return null;
  return simulated === files.length
    ? "None of these files is a detector's data."
    : `A simulation made ${simulated} of these ${plural(files.length, "file")}.`;
}

/** Stands over every view that shows simulated data. It cannot be dismissed, so that a screenshot says so too. */
export function SimulationBanner({ subject }: { subject: Subject }) {
  const isDemo = useQuery(demoQuery).data?.isDemo;
  const runs = useQuery(runsQuery).data ?? [];
  const files = useQuery({ ...dataQuery, enabled: subject.kind === "files" }).data?.files ?? [];
  const text = subject.kind === "files" ? ofFiles(files) : ofRuns(runs, subject);
  const isSimulated = text !== null && (subject.kind !== "workspace" || runs.every((run) => run.simulation !== null));
  useEffect(() => showsSimulation.set(isSimulated), [isSimulated]);
  if (!text && !isDemo) return null;
  return (
    <aside className={styles.banner} aria-label={text ? "Simulated data" : "Demo"}>
      <FlaskConical size={13} aria-hidden />
      {text && <b>Simulated data</b>}
      <span>{text}</span>
      {isDemo && (
        <span>
          This is the demo. For your own data: <code>npm start -- FOLDER</code> or <code>flyby FOLDER</code>
        </span>
      )}
    </aside>
  );
}
