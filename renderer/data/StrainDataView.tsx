import { useMutation, useQuery } from "@tanstack/react-query";
import { Database, Download, FilePlus, FolderPlus, ListPlus, X } from "lucide-react";
import { useState } from "react";
import { isDetector } from "../../core/detector/network.ts";
import { formatGps } from "../../core/time/gps.ts";
import { secondsOf, totalSeconds } from "../../core/time/segments.ts";
import type { DataOverview } from "../../main/api/types.ts";
import { AnalyseButton } from "../analyse/AnalyseButton.tsx";
import { accepted, answer, api, byId } from "../common/api/client.ts";
import { workspaceQuery } from "../common/api/queries.ts";
import { Badge, Button } from "../common/controls/controls.tsx";
import { Panel, Row, Split, View } from "../common/controls/layout.tsx";
import { Empty, Failure, Loaded, Notice, Problems } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { baseName, formatDuration, formatUtc, plural } from "../common/format.ts";
import { AddListsDialog } from "./AddListsDialog.tsx";
import { FactsDialog, hasQuestion, type OpenQuestion } from "./FactsDialog.tsx";
import { FetchDialog } from "./FetchDialog.tsx";
import { FetchStatus } from "./FetchStatus.tsx";
import { FilePicker } from "./FilePicker.tsx";
import { FindingsNotice } from "./FindingsNotice.tsx";
import { formatListedTime, ListsPanel } from "./ListsPanel.tsx";
import { listsQuery, overviewQuery, refreshData } from "./queries.ts";
import { SpectraPanel } from "./SpectraPanel.tsx";
import { TimelinePanel } from "./TimelinePanel.tsx";

type StrainFile = DataOverview["files"][number];

const FILE_COLUMNS: Column<StrainFile>[] = [
  {
    title: "Det.",
    width: 52,
    cell: ({ detector }) => <Badge tone={isDetector(detector) ? detector : "muted"}>{detector}</Badge>,
  },
  {
    title: "File",
    cell: ({ path, format, isMissing }) => (
      <span title={`${path}\n${format}`} style={{ fontVariantNumeric: "normal" }}>
        {isMissing && <Badge tone="danger">missing</Badge>} {baseName(path)}
      </span>
    ),
  },
  {
    title: "Start (GPS)",
    width: 112,
    numeric: true,
    cell: ({ startGps }) => (
      <span title={`${formatGps(startGps)}\n${formatUtc(startGps)} UTC`}>{formatGps(startGps, 0)}</span>
    ),
  },
  { title: "Length", width: 78, numeric: true, cell: (file) => formatDuration(secondsOf(file)) },
  { title: "Rate (Hz)", width: 74, numeric: true, cell: ({ rateHz }) => rateHz },
];

/** More than one is folded away, so that the timeline and the files keep their room. */
function Choices({ notes }: { notes: string[] }) {
  if (notes.length === 0) return null;
  return (
    <Notice>
      {notes.length === 1 ? (
        notes[0]
      ) : (
        <details>
          <summary>Some files overlap or cannot be joined. Each time is searched once: see from which.</summary>
          {notes.join("\n")}
        </details>
      )}
    </Notice>
  );
}

/** The reader's own words ask for a flag, which the window does not have. */
const UNANSWERED = "it does not say all that a search needs. Add it again to give the rest.";

export function StrainDataView() {
  const query = useQuery(overviewQuery);
  const hasNativeDialogs = useQuery(workspaceQuery).data?.hasNativeDialogs;
  const lists = useQuery(listsQuery).data;
  const [dialog, setDialog] = useState<"strain" | "lists" | "fetch" | null>(null);
  const closeDialog = () => setDialog(null);
  const isPicking = dialog === "strain";
  const [questions, setQuestions] = useState<OpenQuestion[]>([]);
  const [spectraGps, setSpectraGps] = useState<number | null>(null);
  const [listWarnings, setListWarnings] = useState<string[]>([]);
  const add = useMutation({
    mutationFn: (paths: string[]) => answer(api.data.$post({ json: { paths } })),
    onSuccess({ problems }) {
      closeDialog();
      setQuestions(problems.filter(hasQuestion));
      void refreshData();
    },
  });
  const choose = useMutation({
    mutationFn: (kind: "files" | "folder") => answer(api.dialogs.open.$post({ json: { kind } })),
    onSuccess: ({ paths }) => paths.length > 0 && add.mutate(paths),
  });
  const remove = useMutation({
    mutationFn: (id: number) => accepted(api.data[":id"].$delete(byId(id))),
    onSuccess: refreshData,
  });

  const data = query.data;
  const hasFiles = data !== undefined && data.files.length > 0;
  const hasLists = lists !== undefined && lists.lists.length > 0;
  const look = hasFiles ? "plain" : "primary";
  const strainButtons = hasNativeDialogs ? (
    <>
      <Button icon={FilePlus} disabled={add.isPending} onClick={() => choose.mutate("files")}>
        Add files…
      </Button>
      <Button icon={FolderPlus} look={look} disabled={add.isPending} onClick={() => choose.mutate("folder")}>
        Add a folder…
      </Button>
    </>
  ) : (
    <Button
      icon={FolderPlus}
      look={look}
      onClick={() => {
        add.reset();
        setDialog("strain");
      }}
    >
      Add strain…
    </Button>
  );
  const addButtons = (
    <>
      {strainButtons}
      <Button icon={Download} onClick={() => setDialog("fetch")}>
        Fetch from GWOSC…
      </Button>
      <Button icon={ListPlus} onClick={() => setDialog("lists")}>
        Add segment lists…
      </Button>
    </>
  );
  const removeColumn: Column<StrainFile> = {
    title: "Remove",
    width: 68,
    numeric: true,
    cell: ({ id, path }) => (
      <Button
        look="quiet"
        icon={X}
        aria-label={`Remove ${baseName(path)} from the workspace`}
        disabled={remove.isPending}
        onClick={() => remove.mutate(id)}
      />
    ),
  };
  const knownPaths = new Set([...(data?.problems ?? []), ...questions].map(({ path }) => path));
  const listedPaths = new Set(data?.files.map(({ path }) => path));
  const refused =
    add.data?.problems.filter(({ path, question }) => !knownPaths.has(path) && !(question && listedPaths.has(path))) ??
    [];
  const widest = lists?.networks[0];
  const summary = [
    hasFiles && `${plural(listedPaths.size, "file")} · ${formatDuration(totalSeconds(data.coincident))} coincident`,
    widest && `${formatListedTime(widest.seconds)} of ${widest.network} by the lists`,
  ];
  const noStrain = (
    <Empty icon={Database} title="No strain yet" action={<Row>{addButtons}</Row>}>
      Add strain files of H1, L1 and V1, or a folder of them. A search needs two detectors at once.
    </Empty>
  );
  const filesPanel = (
    <Panel title="Files">
      <Table label="Strain files" columns={[...FILE_COLUMNS, removeColumn]} rows={data?.files ?? []} />
    </Panel>
  );
  const listsPanel = lists && <ListsPanel overview={lists} />;

  return (
    <View
      title="Data"
      summary={summary.filter(Boolean).join(" · ")}
      actions={
        hasFiles && (
          <Row>
            {addButtons}
            <AnalyseButton />
          </Row>
        )
      }
    >
      {isPicking ? (
        <FilePicker
          title="Add strain"
          description="Tick files or folders, or add the path shown. Folders are searched to any depth; files stay where they are."
          isForStrain
          isBusy={add.isPending}
          error={add.error}
          onChoose={add.mutate}
          onClose={closeDialog}
        />
      ) : (
        <Failure of={add} />
      )}
      {dialog === "lists" && <AddListsDialog onWarn={setListWarnings} onClose={closeDialog} />}
      {dialog === "fetch" && <FetchDialog onClose={closeDialog} />}
      {questions[0] && (
        <FactsDialog
          key={questions[0].path}
          open={questions}
          onAnswered={setQuestions}
          onClose={() => setQuestions([])}
        />
      )}
      <FetchStatus />
      {add.isPending && !isPicking && <Notice>Reading the files…</Notice>}
      {listWarnings.length > 0 && (
        <Notice tone="warning" onDismiss={() => setListWarnings([])}>
          {listWarnings.join("\n")}
        </Notice>
      )}
      <Failure of={choose} />
      <Failure of={remove} />
      <Problems
        problems={refused.map((problem) => (problem.question ? { ...problem, message: UNANSWERED } : problem))}
        onDismiss={add.reset}
      />
      <Loaded query={query}>
        {(overview) =>
          !hasFiles && !hasLists ? (
            noStrain
          ) : (
            <>
              <Problems problems={overview.problems} />
              {hasFiles && overview.obstacle && <Notice tone="danger">{overview.obstacle}</Notice>}
              <FindingsNotice findings={overview.findings} />
              <Choices notes={overview.notes} />
              <Split rows="auto minmax(260px, 1fr)">
                <TimelinePanel data={overview} lists={lists} onPick={setSpectraGps} />
                <Split columns="minmax(0, 6fr) minmax(0, 5fr)">
                  {hasFiles && hasLists ? (
                    <Split rows="minmax(0, 1fr) minmax(0, 1fr)">
                      {filesPanel}
                      {listsPanel}
                    </Split>
                  ) : hasFiles ? (
                    filesPanel
                  ) : (
                    listsPanel
                  )}
                  {hasFiles ? (
                    <SpectraPanel key={spectraGps} gps={spectraGps} findings={overview.findings} />
                  ) : (
                    <Panel title="Files">{noStrain}</Panel>
                  )}
                </Split>
              </Split>
            </>
          )
        }
      </Loaded>
    </View>
  );
}
