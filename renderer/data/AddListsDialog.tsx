import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import type { ListInfo } from "../../main/api/data/segment-lists.ts";
import { answer, api } from "../common/api/client.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { FilePicker } from "./FilePicker.tsx";
import { MEANINGS } from "./ListsPanel.tsx";
import { refreshData } from "./queries.ts";

const CHOICES = [["named", "what its name says"], ...MEANINGS] as const;

type Props = { onWarn: (warnings: string[]) => void; onClose: () => void };

export function AddListsDialog({ onWarn, onClose }: Props) {
  const [choice, setChoice] = useState<ListInfo["meaning"] | "named">("named");
  const said = choice === "named" ? { meaning: "good" as const } : { meaning: choice, isSaid: true };
  const add = useMutation({
    mutationFn: (paths: string[]) => answer(api.lists.$post({ json: { paths, ...said } })),
    onSuccess({ warnings }) {
      onWarn(warnings);
      return refreshData().then(onClose);
    },
  });
  return (
    <FilePicker
      title="Add segment lists"
      description="Text, LIGO_LW XML, JSON or HDF5. Runs search only good time, and leave vetoed time out. A name that says neither counts as good."
      isForStrain={false}
      isBusy={add.isPending}
      error={add.error}
      onChoose={add.mutate}
      onClose={onClose}
    >
      <Segmented label="Each list holds" value={choice} options={CHOICES} onChange={setChoice} />
    </FilePicker>
  );
}
