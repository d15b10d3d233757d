import { CircleCheck, EyeOff, ScanSearch } from "lucide-react";
import type { Source } from "../../core/review/subject.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { Button, LinkButton } from "../common/controls/controls.tsx";
import { Row } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { UnblindButton } from "../common/controls/UnblindButton.tsx";
import styles from "./Desk.module.css";
import type { QueueState } from "./queue/use-queue.ts";
import { adjust } from "./settings.ts";

type Props = { run: RunSummary; source: Source; queue: QueueState; error: Error | null; onOpen: (key: string) => void };

function Blind({ run, onOpen }: Pick<Props, "run" | "onOpen">) {
  return (
    <Empty
      icon={EyeOff}
      title={`Run ${run.id} is blind`}
      action={
        <Row>
          <Button look="primary" onClick={() => onOpen("background")}>
            Review the background
          </Button>
          <UnblindButton runId={run.id} />
        </Row>
      }
    >
      Its zero lag stays hidden until you open it. Its background and injections can be reviewed now.
    </Empty>
  );
}

function Reason({ run, source, queue, error, onOpen }: Props) {
  if (run.isBlind && queue.isOfResult)
    return (
      <Empty icon={EyeOff} title="The analysis is blind" action={<LinkButton href="#/result">Go to Result</LinkButton>}>
        Its zero lag stays hidden until you open it there. Its background and injections can be reviewed now.
      </Empty>
    );
  if (run.isBlind && source === "candidates") return <Blind run={run} onOpen={onOpen} />;
  if (error)
    return (
      <Empty
        title="This cannot be shown"
        action={<Button onClick={() => onOpen(source)}>Go to the top of the queue</Button>}
      >
        {error.message}
      </Empty>
    );
  if (!queue.query.data) return null;
  if (queue.all.length > 0)
    return (
      <Empty
        icon={CircleCheck}
        title="Nothing under this filter"
        action={<Button onClick={() => adjust({ filter: "all" })}>Show all</Button>}
      >
        V steps to the next filter.
      </Empty>
    );
  if (queue.isOfResult)
    return (
      <Empty
        icon={ScanSearch}
        title="No candidate to vet"
        action={<LinkButton href="#/result">Go to Result</LinkButton>}
      >
        Neither engine found a trigger with a false-alarm rate.
      </Empty>
    );
  const [title, text, href, action] = {
    candidates: [
      "No triggers",
      `Nothing in run ${run.id} has passed the threshold. T jumps to any time that it searched.`,
      "runs",
      "See what was searched",
    ],
    background: ["No background triggers", "A background comes from a run with time slides.", "runs", "Go to Runs"],
    missed: [
      "No missed injections",
      "Injections that Sensitivity counts as missed appear here.",
      "sensitivity",
      "Go to Sensitivity",
    ],
  }[source];
  return (
    <Empty icon={ScanSearch} title={title!} action={<LinkButton href={`#/${href}/${run.id}`}>{action}</LinkButton>}>
      {text}
    </Empty>
  );
}

/** Stands in for the evidence and the verdict, and says why there are none. */
export function NothingOpen(props: Props) {
  return (
    <div className={styles.nothing}>
      <Reason {...props} />
    </div>
  );
}
