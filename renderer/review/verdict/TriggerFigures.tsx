import type { ReactNode } from "react";
import { detectorsOf } from "../../../core/detector/network.ts";
import { statisticName } from "../../../core/search/engines.ts";
import type { Trigger } from "../../../main/api/types.ts";
import { Figures, Muted } from "../../common/controls/layout.tsx";
import { formatBounded, formatFixed, formatLag, formatScore } from "../../common/format.ts";
import { EngineFigures } from "./EngineFigures.tsx";

type Figure = [name: string, value: string];

function correlationFigures({ network, correlations }: Trigger): Figure[] {
  const [reference, ...others] = detectorsOf(network);
  return others.flatMap((detector): Figure[] => {
    const pair = correlations?.[detector];
    if (typeof pair?.r !== "number") return [];
    return [[`r(${reference}, ${detector})`, `${formatFixed(pair.r, 3)} at ${formatLag(pair.lagSeconds)}`]];
  });
}

type Props = { trigger: Trigger; isSlid: boolean; isInResult: boolean; children: ReactNode };

/** A p-value is of the zero lag, so a slide's trigger has none. In Result's queue, Result's own figures stand instead. */
export function TriggerFigures({ trigger, isSlid, isInResult, children }: Props) {
  const { engine, statistic, score, farPerDay, farIsBound, pValue } = trigger;
  const figures: Figure[] = [[statisticName(engine), formatFixed(statistic, 3)], ...correlationFigures(trigger)];
  if (score !== null) figures.push(["Score", formatScore(score, 4)]);
  figures.push(["FAR (1/day)", formatBounded(farPerDay, farIsBound)]);
  if (pValue !== null && !isSlid && !isInResult)
    figures.push(["p-value in this run", formatBounded(pValue, farIsBound)]);
  return (
    <div>
      <Figures items={figures} />
      {children}
      <EngineFigures trigger={trigger} isInResult={isInResult} />
      {farPerDay !== null && !trigger.farIsIndependent && (
        <Muted>The FAR is not independent: the model learned from some of this data.</Muted>
      )}
    </div>
  );
}
