import { useMemo, useState } from "react";
import type { ListsOverview } from "../../main/api/data/segment-lists.ts";
import type { DataOverview } from "../../main/api/types.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Timeline } from "./Timeline.tsx";
import { listBars, strainBars } from "./timeline-bars.ts";

type Props = { data: DataOverview; lists: ListsOverview | undefined; onPick: (gps: number) => void };

const SUBJECTS = [
  ["strain", "Strain"],
  ["lists", "Lists"],
] as const;

/** Lists cover months and strain often seconds, so each has its own time axis. */
export function TimelinePanel({ data, lists, onPick }: Props) {
  const [subject, setSubject] = useState<"strain" | "lists">("strain");
  const hasStrain = data.files.length > 0;
  const hasLists = lists !== undefined && lists.detectors.length > 0;
  const shownLists = hasLists && (subject === "lists" || !hasStrain) ? lists : undefined;
  const bars = useMemo(() => (shownLists ? listBars(shownLists, data) : strainBars(data)), [shownLists, data]);
  const caption = shownLists
    ? `Coloured time is good by the ticked lists; grey time is vetoed. Scroll to zoom.${shownLists.isCoarse ? " The shortest gaps are not drawn." : ""}`
    : "Grey time is not searched; amber time is flagged and searched. Scroll to zoom; click a stretch for its spectra.";
  return (
    <Panel
      title="Timeline"
      caption={caption}
      actions={
        hasStrain && hasLists && <Segmented label="Show" value={subject} options={SUBJECTS} onChange={setSubject} />
      }
    >
      <Timeline key={String(!shownLists)} bars={bars} leastPixels={bars.length > 500 ? 0.3 : 3} onPick={onPick} />
    </Panel>
  );
}
