import { describeBank } from "../../core/search/template/bank-text.ts";
import type { Template, TemplateBank } from "../../core/search/template/bank-types.ts";
import { maxSpeedOf } from "../../core/simulation/population.ts";
import { Muted } from "../common/controls/layout.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { formatFixed } from "../common/format.ts";

const COLUMNS: Column<Template & { number: number }>[] = [
  { title: "Template", cell: ({ number }) => number },
  { title: "Mean frequency (Hz)", numeric: true, cell: ({ meanHz }) => formatFixed(meanHz, 0) },
  { title: "Total mass (M☉)", numeric: true, cell: ({ source }) => formatFixed(source.m1 + source.m2, 1) },
  { title: "Top speed (c)", numeric: true, cell: ({ source }) => formatFixed(maxSpeedOf(source), 2) },
  { title: "Eccentricity", numeric: true, cell: ({ source }) => formatFixed(source.e0, 2) },
  { title: "Best for (%)", numeric: true, cell: ({ share }) => formatFixed(100 * share, 0) },
];

export function BankTable({ bank }: { bank: TemplateBank }) {
  return (
    <div>
      <Muted>{describeBank(bank)}.</Muted>
      <Table
        label="Template bank"
        columns={COLUMNS}
        rows={bank.templates.map((one, i) => ({ ...one, number: i + 1 }))}
      />
    </div>
  );
}
