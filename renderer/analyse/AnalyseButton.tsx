import { useQuery } from "@tanstack/react-query";
import { EyeOff, Play } from "lucide-react";
import { dataQuery } from "../common/api/queries.ts";
import { Button } from "../common/controls/controls.tsx";
import { Dialog } from "../common/controls/layout.tsx";
import { Notice } from "../common/controls/states.tsx";
import { useAnalyse } from "./queries.ts";

/** Starts the whole analysis of the workspace's data. With `offersBlind`, a second button starts it blind. */
export function AnalyseButton({ offersBlind = false }: { offersBlind?: boolean }) {
  const data = useQuery(dataQuery).data;
  const analyse = useAnalyse();
  const disabled = analyse.isPending || !data || data.files.length === 0 || data.obstacle !== null;
  return (
    <>
      {offersBlind && (
        <Button
          icon={EyeOff}
          disabled={disabled}
          title="Hides every candidate until you open the analysis"
          onClick={() => analyse.mutate({ blind: true })}
        >
          Blind analysis
        </Button>
      )}
      <Button
        look="primary"
        icon={Play}
        disabled={disabled}
        title={data?.obstacle ?? undefined}
        onClick={() => analyse.mutate({})}
      >
        {analyse.isPending ? "Starting…" : "Analyse"}
      </Button>
      {analyse.error && (
        <Dialog
          title="The analysis cannot start"
          description="Nothing in the workspace has changed."
          width={620}
          onClose={analyse.reset}
        >
          <Notice tone="danger">{analyse.error.message}</Notice>
        </Dialog>
      )}
    </>
  );
}
