import { useMutation, useQuery } from "@tanstack/react-query";
import { Download, FileCheck, Play } from "lucide-react";
import type { AnalysisSummary } from "../../main/api/result/analyses.ts";
import { AnalyseButton } from "../analyse/AnalyseButton.tsx";
import { analysesQuery, analysisResultQuery, useSteering } from "../analyse/queries.ts";
import { accepted, api } from "../common/api/client.ts";
import { dataQuery } from "../common/api/queries.ts";
import { Button, LinkButton, Select } from "../common/controls/controls.tsx";
import { JobProgress } from "../common/controls/JobProgress.tsx";
import { Row, View } from "../common/controls/layout.tsx";
import { Empty, Failure, Loaded, Notice } from "../common/controls/states.tsx";
import { download } from "../common/download.ts";
import { navigate, type ViewProps } from "../common/route.ts";
import { Answer } from "./Answer.tsx";
import styles from "./Result.module.css";

function NothingYet() {
  const data = useQuery(dataQuery).data;
  if (!data) return null;
  const obstacle = data.files.length === 0 ? "Add strain of two detectors or three first." : data.obstacle;
  const action = obstacle ? (
    <LinkButton look="primary" href="#/data">
      Go to Data
    </LinkButton>
  ) : (
    <Row>
      <AnalyseButton offersBlind />
    </Row>
  );
  return (
    <Empty icon={FileCheck} title="Nothing has been analysed yet" action={action}>
      {`An analysis says whether your data holds a fly-by, and if not, how rare they are. ${obstacle ?? "It needs no settings."}`}
    </Empty>
  );
}

function Unfinished({ analysis: { id, status, error, job } }: { analysis: AnalysisSummary }) {
  const steer = useSteering(id);
  const cancel = () => steer.mutate("cancel");
  const resume = (
    <Button look="primary" icon={Play} disabled={steer.isPending} onClick={() => steer.mutate("resume")}>
      Resume
    </Button>
  );
  const progress = job ? (
    <div className={styles.progress}>
      <JobProgress label="Analysing" job={job} onCancel={cancel} />
    </div>
  ) : (
    <Button onClick={cancel}>Cancel</Button>
  );
  return (
    <>
      <Failure of={steer} />
      {status === "failed" && <Notice tone="danger">{error}</Notice>}
      {status === "running" ? (
        <Empty icon={FileCheck} title={job ? "Analysing" : "Another Flyby is analysing this"} action={progress}>
          The answer appears here. You can use the other views meanwhile, or stop and resume later.
        </Empty>
      ) : (
        <Empty icon={FileCheck} title={`Analysis ${id} is not finished`} action={resume}>
          What it had done is kept, and it goes on from there.
        </Empty>
      )}
    </>
  );
}

function Finished({ analysis }: { analysis: AnalysisSummary }) {
  return <Loaded query={useQuery(analysisResultQuery(analysis))}>{(result) => <Answer result={result} />}</Loaded>;
}

export function ResultView({ params: [wanted] }: ViewProps) {
  const query = useQuery(analysesQuery);
  const analyses = query.data ?? [];
  const analysis = analyses.find(({ id }) => String(id) === wanted) ?? analyses[0];
  const save = useMutation({
    async mutationFn(analysisId: number) {
      const reply = await accepted(api.export.$post({ json: { format: "html", analysisId } }));
      download(`flyby-analysis-${analysisId}.html`, await reply.blob());
    },
  });
  return (
    <View
      title="Result"
      actions={
        analysis && (
          <Row>
            {analyses.length > 1 && (
              <Select
                label="Analysis"
                value={analysis.id}
                options={analyses.map(({ id }) => [id, `Analysis ${id}`] as const)}
                onChange={(id) => navigate(`#/result/${id}`)}
              />
            )}
            {analysis.hasResult && (
              <Button icon={Download} onClick={() => save.isPending || save.mutate(analysis.id)}>
                {save.isPending ? "Writing…" : "Save report"}
              </Button>
            )}
          </Row>
        )
      }
    >
      <Failure of={save} />
      <Loaded query={query}>
        {() =>
          !analysis ? (
            <NothingYet />
          ) : analysis.hasResult ? (
            <Finished analysis={analysis} />
          ) : (
            <Unfinished analysis={analysis} />
          )
        }
      </Loaded>
    </View>
  );
}
