import { useQuery } from "@tanstack/react-query";
import { Crosshair, Globe, Plus } from "lucide-react";
import { Fragment, useState } from "react";
import { PAPER_POPULATION, type Population, withWaveform } from "../../core/simulation/population.ts";
import { describePopulation } from "../../core/simulation/population-text.ts";
import { WAVEFORM_MODELS } from "../../core/waveform/models.ts";
import type { InjectionSetInfo } from "../../main/api/sensitivity/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { Button, LinkButton, Select } from "../common/controls/controls.tsx";
import { Muted, Row } from "../common/controls/layout.tsx";
import { Empty, Loaded } from "../common/controls/states.tsx";
import { formatCount } from "../common/format.ts";
import { navigate, type ViewProps } from "../common/route.ts";
import { RunView } from "../record/RunView.tsx";
import { CompareRuns } from "./CompareRuns.tsx";
import { populationName } from "./figures.ts";
import { NewInjections } from "./NewInjections.tsx";
import { setsQuery } from "./queries.ts";
import styles from "./Sensitivity.module.css";
import { SetFigures } from "./SetFigures.tsx";
import { DeleteSet, SetStatus } from "./SetStatus.tsx";

type Props = { run: RunSummary; sets: InjectionSetInfo[]; params: string[] };

function Sets({ run, sets, params: [setId, ...rest] }: Props) {
  const [proposed, propose] = useState<Population>();
  const set = setId === undefined ? sets[0] : sets.find(({ id }) => String(id) === setId);
  const pathOf = (id: number, tab = rest[0] ?? "efficiency") => `#/sensitivity/${run.id}/${id}/${tab}`;
  const inject = (text: string, population: Population, look?: "primary") => (
    <Button look={look} icon={Plus} disabled={run.status !== "finished"} onClick={() => propose(population)}>
      {text}
    </Button>
  );
  const volumeSet = sets.find(({ population }) => population.distances === "volume");
  const noVolume = set && (
    <Empty
      icon={Globe}
      title="This set gives no volume"
      action={
        volumeSet ? (
          <LinkButton look="primary" href={pathOf(volumeSet.id, "volume")}>
            Show set {volumeSet.id}
          </LinkButton>
        ) : (
          inject(
            "Inject a volume…",
            { ...set.population, angles: "isotropic", distances: "volume", waveform: "eob" },
            "primary",
          )
        )
      }
    >
      A sensitive distance and a limit on the rate need injections that are uniform in volume.
    </Empty>
  );
  return (
    <>
      {set ? (
        <>
          <Row>
            <Select
              label="Injection set"
              value={set.id}
              options={sets.map(({ id, count, population, seed, waveform }) => [
                id,
                `Set ${id} · ${formatCount(count)} · ${populationName(population)} · ${WAVEFORM_MODELS[waveform].title} · seed ${seed}`,
              ])}
              onChange={(id) => navigate(pathOf(id))}
            />
            <span className={styles.spacer}>
              <Muted>{describePopulation(set.population)}</Muted>
            </span>
            <CompareRuns set={set} />
            {inject("Inject…", set.population)}
            <DeleteSet key={set.id} set={set} />
          </Row>
          <Fragment key={set.id}>
            <SetStatus set={set} />
            {set.doneCount > 0 && <SetFigures run={run} set={set} params={rest} noVolume={noVolume} />}
          </Fragment>
        </>
      ) : (
        <Empty
          icon={Crosshair}
          title={setId ? `Run ${run.id} has no injection set ${setId}` : "Nothing has been injected into this run"}
          action={inject("Inject…", withWaveform(PAPER_POPULATION, "eob"), "primary")}
        >
          {run.status === "finished"
            ? "Hide simulated fly-bys in its data, and see which of them it finds."
            : "Injections need all of its background: finish the run first."}
        </Empty>
      )}
      {proposed && (
        <NewInjections
          runId={run.id}
          population={proposed}
          onClose={() => propose(undefined)}
          onStart={(id) => {
            propose(undefined);
            if (location.hash.startsWith("#/sensitivity")) navigate(pathOf(id));
          }}
        />
      )}
    </>
  );
}

function RunSensitivity({ run, params }: Omit<Props, "sets">) {
  return (
    <Loaded query={useQuery(setsQuery(run.id))}>{(sets) => <Sets run={run} sets={sets} params={params} />}</Loaded>
  );
}

/** At #/sensitivity/run/set/tab/injection. */
export function SensitivityView({ params: [runId, ...params] }: ViewProps) {
  return (
    <RunView title="Sensitivity" path="sensitivity" runId={runId}>
      {(run) => <RunSensitivity run={run} params={params} />}
    </RunView>
  );
}
