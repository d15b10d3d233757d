import Papa from "papaparse";
import { InputError, isInputError } from "../../../core/input-error.ts";
import { checkLimit, MAX_TABLE_LINE_BYTES, MAX_TABLE_ROWS } from "../limits.ts";
import { quoted, SPREADSHEET_ERROR } from "./cells.ts";
import { unguardFormula } from "./csv.ts";
import { type DateOrder, dateOrderOf, isoDateOf } from "./dates.ts";
import { within } from "./text-file.ts";

export type Row<Column extends string> = Partial<Record<Column, string>>;

export type TableLayout<Column extends string> = {
  /** The headings that each column may have, the preferred first, in lower case with only letters and digits. */
  headings: Record<Column, (string | RegExp)[]>;
  /** Of a list among these, any one will do. */
  required: (NoInfer<Column> | NoInfer<Column>[])[];
  /** The columns that may hold dates. */
  times?: NoInfer<Column>[];
  /** For a table with no header: the columns, if these cells can be its first row. */
  withoutHeader(cells: string[]): (NoInfer<Column> | undefined)[] | undefined;
};

type Start<Column> = { line: number; delimiter: string; columns: (Column | undefined)[]; hasHeader: boolean };

const SPACES = " ";
const DELIMITERS = ["\t", ";", ",", "|", SPACES];
const MOST_JSON_COLUMNS = 1000;
const MAX_TITLE_LINES = 1000;
/** Stands for a row that could not be split. */
const BAD_QUOTE = '\0"';
const COMMENT = /^\s*[#%]/;
/** A line like this is a damaged row. Passing over it as a title would lose it in silence. */
const DATA_LIKE = /^["\s]*(\d{9}|[\d.,]+e[+-]?\d|\d[^a-z]*$)/i;

/** What pandas writes above columns that have no names. */
const NUMBERED_HEADINGS = /^[,;\t]?0([,;\t])1(\1[2-9])*\s*$/;

const UNIT = /^\s*([-–—=]*|[([].*[)\]]|s|secs?|seconds|gps|utc|hz|(1|strain)? ?\/ ?(√|sqrt|rt)?\(?hz\)?|hz\^.*)\s*$/i;
const SUMMARY = /^\s*(grand )?(totals?|sum|mean|average):?\s*$/i;

/** Units in brackets are dropped. */
function plainHeading(cell: string): string {
  return cell.toLowerCase().replace(/[([][^()[\]]*[)\]]|[^a-z0-9]/g, "");
}

const isCalled = (heading: string, name: string | RegExp) =>
  typeof name === "string" ? name === heading : name.test(heading);

const requiredNames = ({ required }: TableLayout<string>) =>
  required.map((columns) => [columns].flat()[0]).join(" and ");

/** A pattern counts only where it fits one heading alone. */
function columnsOf<Column extends string>(header: string[], layout: TableLayout<Column>) {
  const headings = header.map(plainHeading);
  const columns: (Column | undefined)[] = header.map(() => undefined);
  for (const column of Object.keys(layout.headings) as Column[]) {
    for (const name of layout.headings[column]) {
      const [first, second] = headings.flatMap((heading, i) => (!columns[i] && isCalled(heading, name) ? i : []));
      if (first === undefined || (second !== undefined && typeof name !== "string")) continue;
      columns[first] = column;
      break;
    }
  }
  const isWhole = layout.required.every((any) => [any].flat().some((column) => columns.includes(column as Column)));
  return isWhole ? columns : undefined;
}

function splitLine(line: string, delimiter: string): string[] {
  if (delimiter !== SPACES) return Papa.parse<string[]>(line, { delimiter, newline: "\n" }).data[0] ?? [];
  const cells =
    line
      .replace(/\s#\s.*/, "")
      .match(/"[^"]*"|\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:\S+(?: UTC)?|\S+(?: [([][^\s()[\]]*[)\]])?/g) ?? [];
  return cells.map((cell) => cell.replace(/^"(.*)"$/, "$1"));
}

/** "Start times in seconds" holds two headings, but among other words, and above plain rows of fewer cells. */
function isTitle<Column extends string>(named: (Column | undefined)[], below: string[], layout: TableLayout<Column>) {
  const next = below.find((text) => text.trim() && !COMMENT.test(text)) ?? "";
  const cells = next.split(/[\s,;]+/).filter(Boolean);
  if (!named.includes(undefined) || cells.length >= named.length) return false;
  const isHeader = DELIMITERS.some((delimiter) => columnsOf(splitLine(next, delimiter), layout));
  return isHeader || (cells.length === 2 && layout.withoutHeader(cells) !== undefined);
}

function findStart<Column extends string>(lines: string[], layout: TableLayout<Column>): Start<Column> | undefined {
  let commented: Start<Column> | undefined;
  let title: string | undefined;
  for (const [line, text] of lines.entries()) {
    checkLimit(text.length, MAX_TABLE_LINE_BYTES, `the length of line ${line + 1}`);
    const isComment = COMMENT.test(text) && !SPREADSHEET_ERROR.test(text);
    if (!isComment && /[^\s,;"]/.test(text)) title ??= text;
    for (const delimiter of DELIMITERS) {
      const cells = splitLine(text.replace(COMMENT, ""), delimiter);
      const named = columnsOf(cells, layout);
      if (named && delimiter === SPACES && isTitle(named, lines.slice(line + 1), layout)) continue;
      if (named && !isComment) return { line: line + 1, delimiter, columns: named, hasHeader: true };
      if (named) commented = { line, delimiter, columns: named, hasHeader: true };
    }
    if (isComment || NUMBERED_HEADINGS.test(text)) continue;
    for (const delimiter of DELIMITERS) {
      const cells = splitLine(text, delimiter);
      while (cells.at(-1)?.trim() === "") cells.pop();
      if (cells.length < 2) continue;
      // A comment is the header only if it fits the rows: "# start and end of each lock" does not.
      if (commented?.columns.length === cells.length && /\d/.test(text)) return { ...commented, line, delimiter };
      const columns = layout.withoutHeader(cells);
      if (columns) return { line, delimiter, columns, hasHeader: false };
    }
    if (DATA_LIKE.test(text) || SPREADSHEET_ERROR.test(text)) {
      throw new InputError(`line ${line + 1}: expected ${requiredNames(layout)}, found ${quoted(text.trim())}.`);
    }
  }
  if (title === undefined && lines.length < MAX_TITLE_LINES) return undefined;
  const found = quoted((title ?? lines[0]!).trim());
  throw new InputError(`found no columns for ${requiredNames(layout)}. It begins ${found}.`);
}

function forEachRecord(body: string, delimiter: string, visit: (cells: string[], line: number) => void): void {
  let [line, at] = [0, 0];
  if (delimiter === SPACES) {
    for (const text of body.split("\n")) {
      if (!COMMENT.test(text) || SPREADSHEET_ERROR.test(text)) visit(splitLine(text, SPACES), line);
      line++;
    }
    return;
  }
  const passComments = () => {
    for (; body[at] === "#"; line++) {
      const end = body.indexOf("\n", at) + 1 || body.length;
      const text = body.slice(at, end);
      if (SPREADSHEET_ERROR.test(text)) visit(splitLine(text.trim(), delimiter), line);
      at = end;
    }
  };
  Papa.parse<string[]>(body, {
    delimiter,
    newline: "\n",
    comments: "#",
    step({ data: cells, errors, meta }) {
      passComments();
      const raw = body.slice(at, meta.cursor);
      if (raw.endsWith("\r\n") && !/"\s*$/.test(raw.slice(-8))) cells.push(cells.pop()!.replace(/\r$/, ""));
      if (!/^\s+#/.test(raw)) visit(errors.length ? [BAD_QUOTE] : cells, line);
      line += raw.split("\n").length - 1;
      at = meta.cursor;
    },
  });
  passComments();
}

function rowOf<Column extends string>(columns: (Column | undefined)[], cells: string[]): Row<Column> {
  const row: Row<Column> = {};
  for (const [i, column] of columns.entries()) if (column) row[column] = cells[i] ?? "";
  return row;
}

function checkLines(text: string): void {
  for (let at = 0, count = 0; at < text.length; count++) {
    const end = text.indexOf("\n", at) + 1 || text.length;
    checkLimit(end - at, MAX_TABLE_LINE_BYTES, "the length of a line");
    checkLimit(count, MAX_TABLE_ROWS, "the count of rows");
    at = end;
  }
}

/** Every row of a table as people type or save it, through `convert`. One bad row fails it all, by line number. */
export function parseTable<Column extends string, T>(
  source: string,
  layout: TableLayout<Column>,
  convert: (row: Row<Column>) => T,
): T[] {
  const text = source.slice(0, 1000).includes("\n") ? source : source.replace(/\r\n?/g, "\n");
  checkLines(text);
  const head = text.split("\n", MAX_TITLE_LINES);
  const start = findStart(head, layout);
  if (!start) return [];
  const { columns, delimiter, hasHeader } = start;
  const body = text.slice(head.slice(0, start.line).reduce((sum, line) => sum + line.length + 1, 0));
  // Where the header has a space after each separator, that space is part of it.
  const headerLine = hasHeader && delimiter !== SPACES ? (head[start.line - 1] ?? "") : "";
  const isSpaced =
    headerLine.includes(delimiter) &&
    headerLine
      .split(delimiter)
      .slice(1)
      .every((cell) => cell[0] === " ");
  let order: { known: DateOrder } | undefined;
  const orderOfDates = () => {
    order ??= { known: dateOrderOf(body) };
    return order.known;
  };
  const rows: T[] = [];
  const addRow = (cells: string[]) => {
    if (cells[0] === BAD_QUOTE) throw new InputError("a quotation mark is not closed.");
    if (cells.slice(columns.length).some((cell) => cell.trim() !== "")) {
      const expected = `${hasHeader ? "the header" : "the first row"} has ${columns.length}`;
      throw new InputError(`it has ${cells.length} cells, but ${expected}. Quote text that holds the separator.`);
    }
    const row = rowOf(
      columns,
      cells.map((cell) => unguardFormula(isSpaced ? cell.replace(/^ /, "") : cell)),
    );
    for (const column of layout.times ?? []) row[column] &&= isoDateOf(row[column], orderOfDates);
    rows.push(convert(row));
  };
  /** Files joined end to end repeat the header; a spreadsheet may have units under it, and totals at the end. */
  const isNoData = (cells: string[]) =>
    columnsOf(cells, layout) ||
    (rows.length === 0 && cells.every((cell) => UNIT.test(cell))) ||
    SUMMARY.test(cells.find((cell) => cell.trim()) ?? "");
  forEachRecord(isSpaced ? body.replaceAll(`${delimiter} "`, `${delimiter}"`) : body, delimiter, (cells, line) => {
    if (cells.every((cell) => cell.trim() === "")) return;
    within(`line ${start.line + line + 1}`, () => {
      try {
        addRow(cells);
      } catch (error) {
        if (!isInputError(error) || !isNoData(cells)) throw error;
      }
    });
  });
  return rows;
}

/** pandas writes a table as an object of its columns, each by the rows' names. */
function rowsOfColumns<Column extends string>(json: unknown, layout: TableLayout<Column>): object[] | undefined {
  const columns = Object.entries(json ?? {}) as [string, Record<string, unknown>][];
  if (columns.length > MOST_JSON_COLUMNS || !columns.every(([, cells]) => cells && typeof cells === "object"))
    return undefined;
  if (!columnsOf(Object.keys(json ?? {}), layout)) return undefined;
  const names = Object.keys(columns[0]![1]);
  if (columns.some(([, cells]) => Object.keys(cells).length !== names.length)) return undefined;
  return names.map((row) => Object.fromEntries(columns.map(([heading, cells]) => [heading, cells[row] ?? null])));
}

/** Likewise for JSON: a list of objects, whose keys are the headings, or of lists; or an object of columns. */
export function parseRecords<Column extends string, T>(
  json: unknown,
  layout: TableLayout<Column>,
  convert: (row: Row<Column>) => T,
): T[] {
  const expected = `expected ${requiredNames(layout)}`;
  const records = Array.isArray(json) ? json : rowsOfColumns(json, layout);
  if (!records) throw new InputError(`${expected} in a list of entries.`);
  checkLimit(records.length, MAX_TABLE_ROWS, "the count of entries");
  return records.map((record, index) =>
    within(`entry ${index + 1}`, () => {
      const cells = Object.values(record ?? {}).map((value) => (typeof value === "object" ? "" : String(value)));
      const columns = Array.isArray(record)
        ? layout.withoutHeader(cells)
        : columnsOf(Object.keys(record ?? {}), layout);
      if (!columns) throw new InputError(`${expected}.`);
      return convert(rowOf(columns, cells));
    }),
  );
}
