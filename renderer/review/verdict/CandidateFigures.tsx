import { useQuery } from "@tanstack/react-query";
import type { Candidate } from "../../../core/analysis/result.ts";
import type { CandidateKind } from "../../../main/api/review/types.ts";
import type { RunSummary } from "../../../main/api/types.ts";
import { Figures } from "../../common/controls/layout.tsx";
import { formatBounded, formatFixed, formatScore, formatSigma, NONE } from "../../common/format.ts";
import { kindQuery } from "../queries.ts";
import { useSettled } from "../use-settled.ts";

function kindFigures(known: CandidateKind | undefined, waiting: string): [string, string][] {
  return [
    ["Kind", known?.kind ?? waiting],
    [
      "ln B over merger · glitch",
      known ? `${formatFixed(known.lnBayesMerger, 1)} · ${formatFixed(known.lnBayesGlitch, 1)}` : waiting,
    ],
  ];
}

/** What Result says of the event, over both engines. */
export function CandidateFigures({ candidate }: { candidate: Candidate }) {
  const { farPerDay, farIsBound, sigma, pAstro, kind, engines } = candidate;
  return (
    <Figures
      items={[
        ["FAR (1/day)", formatBounded(farPerDay, farIsBound)],
        ["σ", formatSigma(sigma, farIsBound)],
        ["p_astro", kind === "merger" ? NONE : formatScore(pAstro, 2)],
        ...kindFigures(candidate, NONE),
        ["Found by", engines.length === 2 ? "both engines" : engines.join(", ")],
      ]}
    />
  );
}

/** Of a candidate of one run. It takes a moment's work, so it is not asked for one that is passed over. */
export function KindFigures({ run, subjectKey }: { run: RunSummary; subjectKey: string }) {
  const { data, isError } = useQuery({ ...kindQuery(run, subjectKey), enabled: useSettled(subjectKey) === subjectKey });
  return <Figures items={kindFigures(data, isError ? NONE : "…")} />;
}
