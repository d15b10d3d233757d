import { useQuery } from "@tanstack/react-query";
import { BookOpen, Moon, Sun } from "lucide-react";
import { useEffect } from "react";
import type { RunSummary } from "../../main/api/types.ts";
import { runsQuery, workspaceQuery } from "../common/api/queries.ts";
import { Progress } from "../common/controls/controls.tsx";
import { Loaded } from "../common/controls/states.tsx";
import { baseName } from "../common/format.ts";
import { navigate, useRoute } from "../common/route.ts";
import { toggleTheme, useTheme } from "../common/theme/theme.ts";
import { FieldGuide, openGuide } from "../guide/FieldGuide.tsx";
import { useResultRunIds } from "../review/use-result-runs.ts";
import styles from "./App.module.css";
import { Boundary } from "./Boundary.tsx";
import { ConnectionNotice } from "./ConnectionNotice.tsx";
import { Introduction } from "./Introduction.tsx";
import { JobBar } from "./JobBar.tsx";
import { SimulationBanner, type Subject } from "./SimulationBanner.tsx";
import { VIEWS } from "./views.ts";

/** Where the work stands. */
function startAddress(runs: RunSummary[], resultRunIds: number[]): string {
  if (runs[0] && resultRunIds.includes(runs[0].id)) return "#/result";
  const withTriggers = runs.find((run) => run.zeroLagTriggers > 0);
  if (withTriggers) return `#/review/${withTriggers.id}`;
  return runs.length > 0 ? "#/runs" : "#/data";
}

export function App() {
  const [name, ...params] = useRoute();
  const view = VIEWS.find(({ path }) => path === name);
  const runs = useQuery(runsQuery);
  const workspace = useQuery(workspaceQuery).data;
  const isDark = useTheme() === "dark";
  const running = runs.data?.find((run) => run.status === "running");
  const resultRunIds = useResultRunIds();
  // Review's address may name Result in place of a run.
  const runId = params[0] === "result" ? resultRunIds?.at(-1)?.toString() : params[0];
  const runPart = view?.ofRun && params[0] && params[0] !== "result" ? `/${params[0]}` : "";
  const subject: Subject = view?.ofRun
    ? { kind: "run", runId }
    : { kind: name === "data" ? "files" : name === "practice" ? "practice" : "workspace" };

  useEffect(() => {
    // A click may have changed the address since this was drawn.
    const isChosen = VIEWS.some(({ path }) => location.hash.split("/")[1] === path);
    if (!view && !isChosen && runs.data && resultRunIds)
      navigate(startAddress(runs.data, resultRunIds), { replace: true });
  }, [view, runs.data, resultRunIds]);
  useEffect(() => {
    document.title = [view?.title, workspace && baseName(workspace.path), "Flyby"].filter(Boolean).join(" · ");
  }, [view, workspace]);

  return (
    <div className={styles.app}>
      <nav className={styles.rail} aria-label="Views">
        <img
          src="./icon.svg"
          alt="Flyby"
          width={28}
          height={28}
          title={workspace && `Flyby ${workspace.version}\n${workspace.path}`}
        />
        {VIEWS.map(({ path, title, icon: Icon, ofRun, startsGroup }) => (
          <a
            key={path}
            href={`#/${path}${ofRun ? runPart : ""}`}
            data-starts-group={startsGroup}
            aria-label={title}
            aria-current={path === name ? "page" : undefined}
          >
            <Icon size={18} strokeWidth={1.7} aria-hidden />
            {title}
            {path === "runs" && running && (
              <Progress
                label="A run is going on"
                done={running.progress.doneChunks}
                total={running.progress.totalChunks}
              />
            )}
          </a>
        ))}
        <button type="button" aria-keyshortcuts="/" title="The field guide: press /" onClick={() => openGuide()}>
          <BookOpen size={18} strokeWidth={1.7} aria-hidden />
          Guide
        </button>
        <button type="button" onClick={toggleTheme}>
          {isDark ? <Sun size={16} aria-hidden /> : <Moon size={16} aria-hidden />}
          {isDark ? "Light theme" : "Dark theme"}
        </button>
      </nav>
      <SimulationBanner subject={subject} />
      <ConnectionNotice />
      <Introduction view={name} />
      <main>
        {view ? (
          <Boundary key={view.path} title={view.title}>
            <view.Component params={params} />
          </Boundary>
        ) : (
          <Loaded query={runs}>{() => null}</Loaded>
        )}
      </main>
      <JobBar />
      <FieldGuide />
    </div>
  );
}
