import { useMutation } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { useId, useState } from "react";
import { DEFAULT_INJECTIONS } from "../../core/simulation/injection-plan.ts";
import { PAPER_POPULATION, type Population } from "../../core/simulation/population.ts";
import { answer, api, byId, queryClient } from "../common/api/client.ts";
import { Button, SelectField, TextField } from "../common/controls/controls.tsx";
import { Dialog } from "../common/controls/layout.tsx";
import { Failure } from "../common/controls/states.tsx";
import { formOf, isUsed, RANGE_LABELS, RANGE_NAMES, readForm } from "./population-form.ts";
import { setsQuery } from "./queries.ts";
import styles from "./Sensitivity.module.css";

const WAVEFORMS = [
  ["eob", "EOB: right for close passages, with redshift, without spins"],
  ["pn", "1.5PN, as in the paper: with spins, too quiet above 0.35 c"],
] as const;
const DISTANCES = [
  ["uniform", "Uniform in distance, as in the paper"],
  ["volume", "Uniform in volume, for a rate limit"],
] as const;
const ANGLES = [
  ["uniform", "Each angle uniform, as in the paper"],
  ["isotropic", "Isotropic"],
] as const;

type Props = { runId: number; population: Population; onStart: (setId: number) => void; onClose: () => void };

export function NewInjections({ runId, population, onStart, onClose }: Props) {
  const id = useId();
  const [form, setForm] = useState(() => formOf(population, DEFAULT_INJECTIONS, 1));
  const [wasTried, setWasTried] = useState(false);
  const { order, errors } = readForm(form, PAPER_POPULATION);
  const shown = wasTried ? errors : {};
  const start = useMutation({
    mutationFn: () => answer(api.runs[":id"]["injection-sets"].$post({ ...byId(runId), json: order })),
    async onSuccess(set) {
      await queryClient.invalidateQueries(setsQuery(runId));
      onStart(set.id);
    },
  });
  const field = (name: "count" | "seed") => ({
    value: form[name],
    error: shown[name],
    onChange: (text: string) => setForm({ ...form, [name]: text }),
  });

  return (
    <Dialog
      title={`Inject fly-bys into run ${runId}`}
      description="They never enter its candidates or its background. The same choices give the same injections in every run of this data."
      width={600}
      onClose={onClose}
      actions={
        <Button type="submit" form={id} look="primary" icon={Play} disabled={start.isPending}>
          Inject
        </Button>
      }
    >
      <form
        id={id}
        className={styles.form}
        onSubmit={(event) => {
          event.preventDefault();
          setWasTried(true);
          if (Object.keys(errors).length === 0) start.mutate();
        }}
      >
        <TextField label="Injections" inputMode="numeric" {...field("count")} />
        <TextField label="Seed" inputMode="numeric" {...field("seed")} />
        <div className={styles.wide}>
          <SelectField
            label="Waveform"
            value={form.waveform}
            options={WAVEFORMS}
            onChange={(waveform) => setForm({ ...form, waveform })}
          />
        </div>
        <SelectField
          label="Distances"
          value={form.distances}
          options={DISTANCES}
          onChange={(distances) =>
            setForm({ ...form, distances, angles: distances === "volume" ? "isotropic" : form.angles })
          }
        />
        <SelectField
          label="Directions"
          value={form.angles}
          options={ANGLES}
          onChange={(angles) => setForm({ ...form, angles })}
        />
        {RANGE_NAMES.map((name) => (
          <fieldset key={name}>
            <legend>{RANGE_LABELS[name]}</legend>
            {([0, 1] as const).map((end) => (
              <input
                key={end}
                aria-label={`${RANGE_LABELS[name]}, ${end === 0 ? "lowest" : "highest"}`}
                aria-invalid={Boolean(shown[name])}
                inputMode="decimal"
                autoComplete="off"
                disabled={!isUsed(form, name, end)}
                value={isUsed(form, name, end) ? form[name][end] : name === "spin" ? "0" : "any"}
                onChange={({ target }) => setForm({ ...form, [name]: form[name].with(end, target.value) })}
              />
            ))}
            {shown[name] && <small role="alert">{shown[name]}</small>}
          </fieldset>
        ))}
      </form>
      <Failure of={start} />
    </Dialog>
  );
}
