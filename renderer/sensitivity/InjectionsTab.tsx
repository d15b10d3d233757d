import { useMemo, useState } from "react";
import { probabilityOf } from "../../core/classifier/cross-fit.ts";
import { type EngineName, engineOf, statisticName } from "../../core/search/engines.ts";
import type { InjectionRow } from "../../main/api/sensitivity/types.ts";
import { Badge, Segmented } from "../common/controls/controls.tsx";
import { Panel, Split } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { formatBounded, formatCount, formatFixed, formatNumber } from "../common/format.ts";
import { navigate } from "../common/route.ts";
import { InjectionDialog } from "./InjectionDialog.tsx";
import { InjectionScatter, MOST_DRAWN, OUTCOMES, type Quantity } from "./InjectionScatter.tsx";

const MASS: Quantity = { name: "Total mass (M☉)", of: ({ m1, m2 }) => m1 + m2 };
const DISTANCE: Quantity = { name: "Distance (Mpc)", of: (row) => row.distanceMpc, scale: "decades" };
const SNR: Quantity = { name: "Optimal network SNR", of: (row) => row.networkSnr, scale: "snr" };
const LOGIT: Quantity = { name: "Classifier's logit", of: (row) => row.logit };

const LISTS = [
  ["missed", "Missed, loudest first"],
  ["found", "Found, quietest first"],
  ["all", "All"],
] as const;
type ListName = (typeof LISTS)[number][0];

function listOf(rows: readonly InjectionRow[], name: ListName): InjectionRow[] {
  if (name === "all") return rows.toSorted((a, b) => a.gps - b.gps);
  if (name === "found")
    return rows.filter((row) => row.outcome === "found").sort((a, b) => a.networkSnr - b.networkSnr);
  return rows
    .filter(({ outcome }) => outcome === "noTrigger" || outcome === "belowCut")
    .sort((a, b) => b.networkSnr - a.networkSnr);
}

function columnsOf(engine: EngineName, path: string): Column<InjectionRow>[] {
  const numeric = (title: string, cell: Column<InjectionRow>["cell"]) => ({ title, cell, numeric: true });
  return [
    { title: "GPS", width: 150, cell: ({ id, gps }) => <a href={`${path}/${id}`}>{gps.toFixed(3)}</a> },
    { title: "Network", width: 80, cell: ({ network }) => network },
    numeric("Masses (M☉)", ({ m1, m2 }) => `${m1.toFixed(1)} + ${m2.toFixed(1)}`),
    numeric("Distance (Mpc)", ({ distanceMpc }) => formatNumber(distanceMpc)),
    numeric("SNR", ({ networkSnr }) => networkSnr.toFixed(1)),
    numeric(statisticName(engine), ({ statistic }) => formatFixed(statistic, 3)),
    numeric("Score", ({ logit }) => formatFixed(logit === null ? null : probabilityOf(logit), 3)),
    numeric("FAR (1/day)", ({ farPerDay, farIsBound }) => formatBounded(farPerDay, farIsBound)),
    {
      title: "Outcome",
      width: 130,
      cell: ({ outcome }) => <Badge tone={OUTCOMES[outcome].tone}>{OUTCOMES[outcome].name}</Badge>,
    },
  ];
}

/** `path` is this tab's address; an injection's number after it opens that one. */
type Props = { rows: InjectionRow[]; engine: EngineName; path: string; openId: string | undefined };

export function InjectionsTab({ rows, engine, path, openId }: Props) {
  const [listName, setListName] = useState<ListName>("missed");
  const listed = useMemo(() => listOf(rows, listName), [rows, listName]);
  const statistic = useMemo((): Quantity => ({ name: statisticName(engine), of: (row) => row.statistic }), [engine]);
  const isScored = rows.some(({ logit }) => logit !== null);
  const opened = rows.find(({ id }) => String(id) === openId);
  const open = (id: number) => navigate(`${path}/${id}`);
  const thinned = rows.length > MOST_DRAWN ? ` At most ${formatCount(MOST_DRAWN)} are drawn.` : "";
  return (
    <Split rows="minmax(280px, 3fr) minmax(150px, 2fr)">
      <Split columns={`repeat(${isScored ? 3 : 2}, minmax(0, 1fr))`}>
        <Panel title="Distance and mass" caption={`Click a point for its spectrograms.${thinned}`}>
          <InjectionScatter rows={rows} x={MASS} y={DISTANCE} onOpen={open} />
        </Panel>
        <Panel
          title={`${statistic.name} against SNR`}
          caption={engineOf(engine).hasWindows ? "Without a trigger, the highest at its time." : "Triggers only."}
        >
          <InjectionScatter rows={rows} x={SNR} y={statistic} onOpen={open} />
        </Panel>
        {isScored && (
          <Panel title="Classifier against SNR" caption="Triggers only. A score of 0.9 is a logit of 2.2.">
            <InjectionScatter rows={rows} x={SNR} y={LOGIT} onOpen={open} />
          </Panel>
        )}
      </Split>
      <Panel
        title={`Injections (${formatCount(listed.length)})`}
        actions={<Segmented label="List" value={listName} options={LISTS} onChange={setListName} />}
      >
        {listed.length > 0 ? (
          <Table
            label="Injections"
            columns={columnsOf(engine, path)}
            rows={listed}
            isCurrent={(row) => row === opened}
          />
        ) : (
          <Empty title={`None was ${listName}`} />
        )}
      </Panel>
      {opened && <InjectionDialog row={opened} engine={engine} onClose={() => navigate(path)} />}
    </Split>
  );
}
