import { type Verdict, verdictOf } from "../../../core/classifier/label-classes.ts";
import { labelTitle } from "../../../core/review/label-titles.ts";
import type { RunStatus } from "../../../main/api/types.ts";
import { Badge, type Tone } from "./controls.tsx";

const VERDICT_TONES: Record<Verdict, Tone> = {
  signal: "good",
  merger: "L1",
  glitch: "danger",
  noise: "muted",
  unsure: "warning",
};
const STATUS_TONES: Record<RunStatus, Tone> = {
  running: "accent",
  finished: "good",
  cancelled: "muted",
  interrupted: "warning",
  failed: "danger",
};

export function LabelBadge({ label }: { label: string | null }) {
  return label && <Badge tone={VERDICT_TONES[verdictOf(label)]}>{labelTitle(label)}</Badge>;
}

export function StatusBadge({ status }: { status: RunStatus }) {
  return <Badge tone={STATUS_TONES[status]}>{status}</Badge>;
}
