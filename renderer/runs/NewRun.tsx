import { useMutation, useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { useState } from "react";
import { ENGINE_NAMES, ENGINES, type EngineName, engineOf } from "../../core/search/engines.ts";
import { DEFAULT_SETTINGS, MOST_SLIDES } from "../../core/search/settings.ts";
import { totalSeconds } from "../../core/time/segments.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { answer, api, queryClient } from "../common/api/client.ts";
import { dataQuery, runsQuery, workspaceQuery } from "../common/api/queries.ts";
import { Button, Checkbox, Segmented, SelectField, TextField } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Failure, Notice } from "../common/controls/states.tsx";
import { formatDuration } from "../common/format.ts";
import { navigate } from "../common/route.ts";
import styles from "../data/forms.module.css";
import { VetoFields } from "../data/VetoFields.tsx";
import { EngineAdvice } from "./EngineAdvice.tsx";
import { DEFAULT_TEXTS, type FormTexts, readForm } from "./settings-form.ts";

const VETOES = [
  [1, "CAT1"],
  [2, "CAT1–2"],
  [3, "CAT1–3"],
] as const;

const ALL = ENGINES.length === 2 ? "Both" : "All";
const ENGINE_CHOICES = [...ENGINES.map(({ name, title }) => [name, title] as const), ["all", ALL] as const];

export function NewRun({ runs }: { runs: RunSummary[] }) {
  const data = useQuery(dataQuery).data;
  const cores = useQuery(workspaceQuery).data?.cores ?? 1;
  const [texts, setTexts] = useState(DEFAULT_TEXTS);
  const [vetoCategory, setVetoCategory] = useState(DEFAULT_SETTINGS.vetoCategory);
  const [fresh, setFresh] = useState(false);
  const [wasTried, setWasTried] = useState(false);
  const [choice, setChoice] = useState<EngineName | "all">(DEFAULT_SETTINGS.engine);
  const [isScored, setIsScored] = useState(true);
  const [blind, setBlind] = useState(false);
  const engines = choice === "all" ? ENGINE_NAMES : [choice];
  const forms = engines.map((engine) => ({ engine, ...readForm(texts, cores, engine) }));
  const errors: Partial<FormTexts> = Object.assign({}, ...forms.map((form) => form.errors));
  const start = useMutation({
    async mutationFn() {
      const started: number[] = [];
      for (const { engine, settings, threads = cores } of forms) {
        const order = { threads: Math.ceil(threads / forms.length), model: isScored ? undefined : ("none" as const) };
        const json = { ...order, settings: { ...settings, engine, vetoCategory }, fresh, blind };
        started.push((await answer(api.runs.$post({ json }))).id);
      }
      return { started, reopened: started.filter((id) => runs.some((run) => run.id === id)) };
    },
    async onSettled(result) {
      await queryClient.invalidateQueries(runsQuery);
      if (result && location.hash.startsWith("#/runs")) navigate(`#/runs/${result.started.at(-1)}`);
    },
  });
  const field = (name: keyof FormTexts) => ({
    value: texts[name] ?? "",
    error: wasTried ? errors[name] : undefined,
    onChange: (text: string) => setTexts({ ...texts, [name]: text }),
  });

  return (
    <Panel
      title="New run"
      padded
      caption={data && `The workspace has ${formatDuration(totalSeconds(data.coincident))} coincident.`}
    >
      <form
        className={styles.form}
        onSubmit={(event) => {
          event.preventDefault();
          setWasTried(true);
          if (Object.keys(errors).length === 0) start.mutate();
        }}
      >
        {data?.obstacle && (
          <Notice tone="warning">
            {data.files.length > 0 ? data.obstacle : "There is no strain to search."} <a href="#/data">Add data</a>
          </Notice>
        )}
        <Segmented label="Engine" value={choice} options={ENGINE_CHOICES} onChange={setChoice} />
        <Button type="submit" look="primary" icon={Play} disabled={start.isPending || Boolean(data?.obstacle)}>
          {choice === "all" ? `Start ${ALL.toLowerCase()} searches` : "Start search"}
        </Button>
        <Failure of={start} />
        {start.data?.reopened.map((id) => (
          <Notice key={id} onDismiss={start.reset}>
            Run {id} has the same data and settings, so it was taken up again.
          </Notice>
        ))}
        <EngineAdvice runs={runs} />
        <div className={styles.pair}>
          <TextField label="Time slides" hint={`0 to ${MOST_SLIDES}`} inputMode="numeric" {...field("slides")} />
          <TextField
            label="Threads"
            hint={`1 to ${cores}`}
            placeholder="Automatic"
            inputMode="numeric"
            {...field("threads")}
          />
          {engines
            .flatMap((engine) => engineOf(engine).options)
            .map(({ key, label }) => (
              <TextField key={key} label={label} {...field(key)} />
            ))}
          <SelectField label="Veto failures of" value={vetoCategory} options={VETOES} onChange={setVetoCategory} />
        </div>
        <TextField label="Start" placeholder="From the first data" {...field("startGps")} />
        <TextField
          label="End"
          placeholder="To the last data"
          hint="GPS, or UTC like 2017-08-14 10:30:43"
          {...field("endGps")}
        />
        <VetoFields />
        <Checkbox label="Rank by the active model" checked={isScored} onChange={setIsScored} />
        <Checkbox label="Blind: hide the zero lag until opened" checked={blind} onChange={setBlind} />
        <Checkbox label="Search again, even if done before" checked={fresh} onChange={setFresh} />
      </form>
    </Panel>
  );
}
