import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import type { ListInfo } from "../../main/api/data/segment-lists.ts";
import { accepted, api } from "../common/api/client.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { FilePicker } from "./FilePicker.tsx";
import { MEANINGS } from "./ListsPanel.tsx";
import { refreshData } from "./queries.ts";

export function AddListsDialog({ onClose }: { onClose: () => void }) {
  const [meaning, setMeaning] = useState<ListInfo["meaning"]>("good");
  const add = useMutation({
    mutationFn: (paths: string[]) => accepted(api.lists.$post({ json: { paths, meaning } })),
    onSuccess: () => refreshData().then(onClose),
  });
  return (
    <FilePicker
      title="Add segment lists"
      description="Two columns, segwizard, LIGO_LW XML or GWOSC's JSON. Runs search only good time, and leave vetoed time out."
      isForStrain={false}
      isBusy={add.isPending}
      error={add.error}
      onChoose={add.mutate}
      onClose={onClose}
    >
      <Segmented label="A list that does not say holds" value={meaning} options={MEANINGS} onChange={setMeaning} />
    </FilePicker>
  );
}
