import { ScanSearch } from "lucide-react";
import { useState } from "react";
import type { Candidate, Result } from "../../core/analysis/result.ts";
import {
  formatBounded,
  formatCount,
  formatRange,
  formatScore,
  formatSigma,
  formatUtc,
  NONE,
} from "../../core/format.ts";
import type { Kind } from "../../core/inference/kind.ts";
import { describeWholeFar } from "../../core/ranking/background-notes.ts";
import { LabelBadge } from "../common/controls/badges.tsx";
import { Badge, LinkButton, Segmented, type Tone } from "../common/controls/controls.tsx";
import { Muted, Panel } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";

const KIND_TONES: Record<Kind, Tone> = {
  "fly-by": "good",
  merger: "L1",
  glitch: "danger",
  noise: "muted",
  undecided: "warning",
};

const COLUMNS: Column<Candidate>[] = [
  {
    title: "GPS",
    width: 132,
    cell: ({ id, gps }) => (
      <a href={`#/review/result/${id}`} title={`${formatUtc(gps, "ms")} UTC`}>
        {gps.toFixed(3)}
      </a>
    ),
  },
  {
    title: "FAR (1/day)",
    width: 108,
    numeric: true,
    cell: ({ farPerDay, farIsBound, farRangePerDay }) => (
      <span title={`90%: ${formatRange(farRangePerDay)}`}>{formatBounded(farPerDay, farIsBound)}</span>
    ),
  },
  { title: "σ", width: 56, numeric: true, cell: ({ sigma, farIsBound }) => formatSigma(sigma, farIsBound) },
  {
    title: "p_astro",
    width: 72,
    numeric: true,
    cell: ({ kind, pAstro }) => (kind === "merger" ? NONE : formatScore(pAstro, 2)),
  },
  { title: "Kind", width: 94, cell: ({ kind }) => <Badge tone={KIND_TONES[kind]}>{kind}</Badge> },
  { title: "Your label", width: 90, cell: ({ label }) => <LabelBadge label={label} /> },
  {
    title: "Remarks",
    cell(candidate) {
      const { knownEvent, network, engines, flags, note } = candidate;
      const text = [knownEvent, network, engines.join(" and "), ...flags, describeWholeFar(candidate), note]
        .filter(Boolean)
        .join(" · ");
      return <span title={text}>{text}</span>;
    },
  },
];

export function CandidatesPanel({ result: { candidates, leftToVet } }: { result: Result }) {
  const [shown, setShown] = useState<"counted" | "mergers">("counted");
  const mergers = candidates.filter(({ kind }) => kind === "merger");
  const counted = candidates.filter(({ kind }) => kind !== "merger");
  const rows = shown === "mergers" && mergers.length > 0 ? mergers : counted;
  const lists = [
    ["counted", `Counted (${formatCount(counted.length)})`],
    ["mergers", `Set aside (${formatCount(mergers.length)})`],
  ] as const;
  const next = candidates.find(({ isWorthVetting, label }) => isWorthVetting && label === null);
  const worth = candidates.filter(({ isWorthVetting }) => isWorthVetting).length;
  return (
    <Panel
      title="Candidates"
      actions={
        <>
          {mergers.length > 0 && <Segmented label="Show" value={shown} options={lists} onChange={setShown} />}
          {worth > 0 && !next && <Muted>All that are worth vetting have a label</Muted>}
          {next && (
            <LinkButton look="primary" icon={ScanSearch} href={`#/review/result/${next.id}`}>
              {leftToVet === 1 ? "Vet the one that matters" : `Vet the ${formatCount(leftToVet)} that matter`}
            </LinkButton>
          )}
        </>
      }
    >
      {rows.length > 0 ? (
        <Table label="Candidates" columns={COLUMNS} rows={rows} />
      ) : (
        <Empty title="No candidates">{`Nothing${mergers.length > 0 ? " but mergers" : ""} passed the threshold of either search.`}</Empty>
      )}
    </Panel>
  );
}
