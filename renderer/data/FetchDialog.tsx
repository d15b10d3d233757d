import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useId, useState } from "react";
import { DETECTORS, type Detector } from "../../core/detector/network.ts";
import { parseTime } from "../../core/time/gps.ts";
import type { FetchPreview } from "../../main/api/data/fetch.ts";
import { answer, api, queryClient } from "../common/api/client.ts";
import { Button, Checkbox, Segmented, TextField } from "../common/controls/controls.tsx";
import { Dialog, Muted, Row } from "../common/controls/layout.tsx";
import { Failure, Notice } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { formatBytes, NONE, plural } from "../common/format.ts";
import styles from "./forms.module.css";
import { fetchQuery } from "./queries.ts";

export type FetchOrder = Parameters<typeof api.fetch.$post>[0]["json"];

const KINDS = [
  ["event", "An event"],
  ["span", "A span of time"],
] as const;
const LENGTHS = [
  [32, "32 s"],
  [4096, "4096 s"],
] as const;
const RATES = [
  [4, "4 kHz"],
  [16, "16 kHz"],
] as const;
const BLANK = {
  kind: "event" as "event" | "span",
  event: "",
  seconds: 32,
  start: "",
  end: "",
  rateKHz: 4 as 4 | 16,
  detectors: [...DETECTORS] as Detector[],
};

const COLUMNS: Column<FetchPreview["files"][number]>[] = [
  { title: "File", cell: ({ name }) => name },
  { title: "Size", width: 84, numeric: true, cell: ({ bytes }) => (bytes === null ? NONE : formatBytes(bytes)) },
  {
    title: "Here",
    width: 84,
    numeric: true,
    cell: (file) => (file.isCached ? "all" : file.bytesHeld ? formatBytes(file.bytesHeld) : NONE),
  },
];

function orderOf({ kind, event, seconds, start, end, rateKHz, detectors }: typeof BLANK): FetchOrder {
  if (detectors.length === 0) throw new Error("Tick at least one detector.");
  if (kind === "span") return { startGps: parseTime(start), endGps: parseTime(end), detectors, rateKHz };
  return { event: event.trim(), seconds, detectors, rateKHz };
}

export async function beginFetch(json: FetchOrder): Promise<void> {
  await answer(api.fetch.$post({ json }));
  await queryClient.invalidateQueries(fetchQuery);
}

function Preview({ preview }: { preview: FetchPreview }) {
  const { title, files, totalBytes, isSizeEstimated, notices, folder, freeBytes } = preview;
  return (
    <>
      <p role="status">
        <b>{title}</b>: {plural(files.length, "file")}, {isSizeEstimated && "about "}
        {formatBytes(totalBytes)}
      </p>
      <div className={styles.files}>
        <Table label="Files to fetch" columns={COLUMNS} rows={files} />
      </div>
      <Muted>{`Into ${folder}, which has ${formatBytes(freeBytes)} free.`}</Muted>
      {notices.length > 0 && <Notice tone="warning">{notices.join("\n")}</Notice>}
    </>
  );
}

/** Nothing is downloaded until its size has been shown. */
export function FetchDialog({ onClose }: { onClose: () => void }) {
  const formId = useId();
  const [form, setForm] = useState(BLANK);
  const look = useMutation({ mutationFn: async () => answer(api.fetch.preview.$post({ json: orderOf(form) })) });
  const begin = useMutation({ mutationFn: () => beginFetch(orderOf(form)), onSuccess: onClose });
  function change(part: Partial<typeof BLANK>) {
    setForm({ ...form, ...part });
    look.reset();
    begin.reset();
  }
  const preview = look.data;
  const isFilled = form.kind === "event" ? form.event.trim() : form.start.trim() && form.end.trim();
  const action = preview?.bytesToFetch ? `Download ${formatBytes(preview.bytesToFetch)}` : "Add these files";

  return (
    <Dialog
      title="Fetch from GWOSC"
      description="Public strain of the Gravitational Wave Open Science Center (CC BY 4.0)."
      width={600}
      onClose={onClose}
      actions={
        <Button type="submit" form={formId} look="primary" icon={preview && Download} disabled={!isFilled}>
          {look.isPending || begin.isPending ? "Asking GWOSC…" : preview ? action : "Show the size"}
        </Button>
      }
    >
      <form
        id={formId}
        className={styles.form}
        onSubmit={(event) => {
          event.preventDefault();
          if (!look.isPending && !begin.isPending) (preview ? begin : look).mutate();
        }}
      >
        <Segmented label="Fetch" value={form.kind} options={KINDS} onChange={(kind) => change({ kind })} />
        {form.kind === "event" ? (
          <TextField
            label="Event"
            hint="Such as GW170814, or GW170814-v1 for one version"
            value={form.event}
            onChange={(event) => change({ event })}
          />
        ) : (
          <div className={styles.pair}>
            <TextField
              label="Start"
              hint="GPS, or UTC like 2017-08-14 10:30:43"
              value={form.start}
              onChange={(start) => change({ start })}
            />
            <TextField label="End" hint="Files hold 4096 s each" value={form.end} onChange={(end) => change({ end })} />
          </div>
        )}
        <Row>
          {DETECTORS.map((detector) => (
            <Checkbox
              key={detector}
              label={detector}
              checked={form.detectors.includes(detector)}
              onChange={(isOn) =>
                change({
                  detectors: DETECTORS.filter((one) => (one === detector ? isOn : form.detectors.includes(one))),
                })
              }
            />
          ))}
          <span className={styles.rest} />
          {form.kind === "event" && (
            <Segmented
              label="Length"
              value={form.seconds}
              options={LENGTHS}
              onChange={(seconds) => change({ seconds })}
            />
          )}
          <Segmented label="Rate" value={form.rateKHz} options={RATES} onChange={(rateKHz) => change({ rateKHz })} />
        </Row>
      </form>
      {preview && <Preview preview={preview} />}
      <Failure of={look} />
      <Failure of={begin} />
    </Dialog>
  );
}
