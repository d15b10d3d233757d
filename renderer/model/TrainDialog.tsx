import { useId, useState } from "react";
import { ARCHITECTURE_NAMES, type ArchitectureName } from "../../core/classifier/architecture.ts";
import { FINE_TUNING, FROM_SCRATCH } from "../../core/classifier/retraining-settings.ts";
import type { TrainingOrder } from "../../main/api/model/training-request.ts";
import type { ModelInfo } from "../../main/api/model/types.ts";
import { Button, Checkbox, SelectField, TextField } from "../common/controls/controls.tsx";
import { Dialog } from "../common/controls/layout.tsx";
import { Notice } from "../common/controls/states.tsx";
import styles from "./Model.module.css";
import { type ByField, FIELDS, readFields } from "./training-form.ts";

const ARCHITECTURE_TITLES = { overlay: "overlay", compact: "compact", resnet50: "ResNet-50" };

type Props = {
  runId: number;
  models: ModelInfo[];
  /** Offered first as the one to fine-tune. */
  parentId: number;
  onStart: (order: TrainingOrder) => void;
  onClose: () => void;
};

export function TrainDialog({ runId, models, parentId, onStart, onClose }: Props) {
  const formId = useId();
  const [start, setStart] = useState<number | ArchitectureName>(parentId);
  const [texts, setTexts] = useState<ByField<string>>({});
  const [name, setName] = useState("");
  const [activate, setActivate] = useState(true);
  const { values, errors } = readFields(texts);
  const starts = [
    ...models.map((model) => [model.id, `Model ${model.id}: ${model.name}`] as const),
    ...ARCHITECTURE_NAMES.map((name) => [name, `Scratch: ${ARCHITECTURE_TITLES[name]}`] as const),
  ];
  return (
    <Dialog
      title={`Train on run ${runId}`}
      description="From its slides and injections, and your labels. An empty field keeps its default."
      width={560}
      onClose={onClose}
      actions={
        <Button type="submit" form={formId} look="primary">
          Train
        </Button>
      }
    >
      <form
        id={formId}
        className={styles.form}
        onSubmit={(event) => {
          event.preventDefault();
          if (Object.keys(errors).length > 0) return;
          const from =
            typeof start === "number" ? { from: start } : ({ from: "scratch", architecture: start } as const);
          onStart({ ...values, ...from, runId, activate, name: name.trim() || undefined, fresh: true });
          onClose();
        }}
      >
        <SelectField<number | ArchitectureName> label="Start from" value={start} options={starts} onChange={setStart} />
        <TextField label="Name" maxLength={100} value={name} onChange={setName} />
        {FIELDS.map((field) => (
          <TextField
            key={field.name}
            label={field.label}
            inputMode="decimal"
            placeholder={String((typeof start === "number" ? FINE_TUNING : FROM_SCRATCH)[field.name])}
            value={texts[field.name] ?? ""}
            error={errors[field.name]}
            onChange={(text) => setTexts({ ...texts, [field.name]: text })}
          />
        ))}
        <Checkbox label="Then activate it, and rank the run" checked={activate} onChange={setActivate} />
      </form>
      {start === "resnet50" && <Notice tone="warning">Without a GPU, ResNet-50 takes many hours to train.</Notice>}
    </Dialog>
  );
}
