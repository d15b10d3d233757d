import { EyeOff } from "lucide-react";
import { useMemo, useState } from "react";
import type { Result } from "../../core/analysis/result.ts";
import { describeMergers } from "../../core/analysis/set-aside.ts";
import { plural } from "../../core/format.ts";
import { resultPlot } from "../../plots/result.ts";
import { useSteering } from "../analyse/queries.ts";
import { Button } from "../common/controls/controls.tsx";
import { Dialog, Muted, Panel, Split } from "../common/controls/layout.tsx";
import { Empty, Failure } from "../common/controls/states.tsx";
import { Chart } from "../common/plots/Chart.tsx";
import { navigate } from "../common/route.ts";
import { Explained } from "../common/terms/Term.tsx";
import { CandidatesPanel } from "./CandidatesPanel.tsx";
import { ReachPanel } from "./ReachPanel.tsx";
import styles from "./Result.module.css";
import { Sentence } from "./Sentence.tsx";

function Blind({ id }: { id: number }) {
  const [isAsking, setIsAsking] = useState(false);
  const steer = useSteering(id);
  return (
    <Panel title="Candidates">
      <Empty
        icon={EyeOff}
        title="The analysis is blind"
        action={<Button onClick={() => setIsAsking(true)}>Open the zero lag…</Button>}
      >
        Check the background and the injections first, in Significance and Sensitivity.
      </Empty>
      {isAsking && (
        <Dialog
          title={`Open analysis ${id}?`}
          description="Its candidates are then shown everywhere. This cannot be undone."
          onClose={() => setIsAsking(false)}
          actions={
            <Button look="primary" disabled={steer.isPending} onClick={() => steer.mutate("unblind")}>
              Open for good
            </Button>
          }
        >
          <Failure of={steer} />
        </Dialog>
      )}
    </Panel>
  );
}

function Notes({ result }: { result: Result }) {
  const { cautions, limit } = result;
  const mergers = describeMergers(result, 3);
  return (
    <Panel
      title="Notes"
      padded
      actions={<Muted>{cautions.length > 0 ? plural(cautions.length, "caution") : "No cautions"}</Muted>}
    >
      <ul className={styles.notes}>
        {cautions.map((caution) => (
          <li key={caution} data-caution>
            <Explained>{caution}</Explained>
          </li>
        ))}
        {mergers && <li>{mergers}</li>}
        {limit?.notes.map((note) => (
          <li key={note}>
            <Muted>{note}</Muted>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function Answer({ result }: { result: Result }) {
  const plot = useMemo(() => resultPlot(result), [result]);
  return (
    <>
      <Sentence result={result} />
      <Split rows="minmax(250px, 11fr) minmax(190px, 9fr)">
        <Split columns="repeat(2, minmax(0, 1fr))">
          <Panel
            title="Count against inverse FAR"
            caption="Shading is the range from noise alone. ▶ is louder than all of the background."
          >
            {plot ? (
              <Chart
                label="Count against inverse false-alarm rate"
                plot={plot}
                onClick={({ value }) => navigate(`#/review/result/${(value as number[])[2]}`)}
              />
            ) : (
              <Empty title="No background">This data is too short for a time slide.</Empty>
            )}
          </Panel>
          {result.limit ? (
            <ReachPanel limit={result.limit} />
          ) : (
            <Panel title="Distance heard">
              <Empty title="No limit on the rate">{`There is none because ${result.noLimit}`}</Empty>
            </Panel>
          )}
        </Split>
        <Split columns="minmax(0, 2fr) minmax(0, 1fr)">
          {result.isBlind ? <Blind id={result.id} /> : <CandidatesPanel result={result} />}
          <Notes result={result} />
        </Split>
      </Split>
    </>
  );
}
