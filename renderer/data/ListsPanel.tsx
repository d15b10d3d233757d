import { useMutation } from "@tanstack/react-query";
import { X } from "lucide-react";
import { DETECTORS } from "../../core/detector/network.ts";
import type { ListInfo, ListsOverview } from "../../main/api/data/segment-lists.ts";
import { accepted, api, byId } from "../common/api/client.ts";
import { Button, Select } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Failure } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { formatCount, formatDuration } from "../common/format.ts";
import { refreshData } from "./queries.ts";

export const MEANINGS = [
  ["good", "good time"],
  ["vetoed", "vetoed time"],
] as const;
const DETECTOR_OPTIONS = [["all", "All"] as const, ...DETECTORS.map((name) => [name, name] as const)];

/** Days to two places, as papers give them. */
export const formatListedTime = (seconds: number) =>
  seconds < 86_400 ? formatDuration(seconds) : `${(seconds / 86_400).toFixed(2)} days`;

export const titleOf = ({ name, flag }: ListInfo) => (flag ? `${flag} (${name})` : name);

export function useListChange() {
  return useMutation({
    mutationFn: ({ id, detector, meaning, isApplied }: ListInfo) =>
      accepted(api.lists[":id"].$put({ ...byId(id), json: { detector, meaning, isApplied } })),
    onSuccess: refreshData,
  });
}

export function ListsPanel({ overview }: { overview: ListsOverview }) {
  const change = useListChange();
  const remove = useMutation({
    mutationFn: (id: number) => accepted(api.lists[":id"].$delete(byId(id))),
    onSuccess: refreshData,
  });
  const columns: Column<ListInfo>[] = [
    {
      title: "Use",
      width: 44,
      cell: (list) => (
        <input
          type="checkbox"
          aria-label={`Use ${titleOf(list)}`}
          checked={list.isApplied}
          onChange={({ target }) => change.mutate({ ...list, isApplied: target.checked })}
        />
      ),
    },
    {
      title: "List",
      cell: (list) => <span title={`${list.path}\n${formatCount(list.segments)} segments`}>{titleOf(list)}</span>,
    },
    {
      title: "Det.",
      width: 78,
      cell: (list) => (
        <Select
          label={`Detector of ${titleOf(list)}`}
          value={list.detector ?? "all"}
          options={DETECTOR_OPTIONS}
          onChange={(detector) => change.mutate({ ...list, detector: detector === "all" ? null : detector })}
        />
      ),
    },
    {
      title: "Holds",
      width: 132,
      cell: (list) => (
        <Select
          label={`What ${titleOf(list)} holds`}
          value={list.meaning}
          options={MEANINGS}
          onChange={(meaning) => change.mutate({ ...list, meaning })}
        />
      ),
    },
    { title: "Time", width: 100, numeric: true, cell: ({ seconds }) => formatListedTime(seconds) },
    {
      title: "Remove",
      width: 68,
      numeric: true,
      cell: (list) => (
        <Button
          look="quiet"
          icon={X}
          aria-label={`Remove ${titleOf(list)} from the workspace`}
          onClick={() => remove.mutate(list.id)}
        />
      ),
    },
  ];
  const times = overview.networks.map(
    ({ network, seconds }) => `${network}${network === "H1L1V1" ? "" : " only"} ${formatListedTime(seconds)}`,
  );
  return (
    <Panel
      title="Segment lists"
      caption={times.length > 0 ? times.join(" · ") : "Ticked lists apply to runs that are started in this window."}
    >
      <Failure of={change} />
      <Failure of={remove} />
      <Table label="Segment and veto lists" columns={columns} rows={overview.lists} />
    </Panel>
  );
}
