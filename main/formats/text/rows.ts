import { buffer } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { InputError } from "../../../core/input-error.ts";
import { checkLimit, MAX_TEXT_LINE_BYTES } from "../limits.ts";
import { fileChunks, INFLATER_OPTIONS, inflated } from "../sample-stream.ts";
import { quoted, SPREADSHEET_ERROR } from "../tables/cells.ts";
import { utf16Of } from "../tables/text-file.ts";
import { type Columns, columnsOf, NUMBERED_HEADINGS } from "./columns.ts";

const MAX_IDLE_LINES = 100_000;
const MAX_HEADER_LINES = 1000;
const DATA_LINE = /^"?([+-]?[.,]?\d[\d.,e+-]*|[+-]?(nan|inf(inity)?))"?([\s,;]+[^a-z\s]|[\s,;]+(nan|inf)|[\s,;]*$)/i;

const GROUPED_GPS = /(?<![\d.,])(\d([,. '\u00a0])\d{3}\2\d{3}\2\d{3}|\d{3}([,. '\u00a0])\d{3}\3\d{3})(?!\d)/;

/** A value of strain in a line that would pass for a title. Losing that row would shift every later sample. */
const STRAY_SAMPLE = /^(?![#%]).*\d[.,]\d{3,}e-[12]\d"?[\s,;]*$/i;

/** `times` is empty for a file with no such column. `header` is every line above the first row. */
export type Rows = { header: string[]; columns: Columns; times: number[]; strain: number[] };

async function* lineBlocks(path: string, bytes: number): AsyncGenerator<string[]> {
  const magic = await buffer(fileChunks(path, 0, Math.min(2, bytes)));
  const chunks = fileChunks(path, 0, bytes);
  const isGzip = magic[0] === 0x1f && magic[1] === 0x8b;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  for await (const chunk of isGzip ? inflated(chunks, createGunzip(INFLATER_OPTIONS)) : chunks) {
    decoder ??= new TextDecoder(utf16Of(chunk) ?? "utf-8");
    const text = rest + decoder.decode(chunk, { stream: true });
    if (text.includes("\0")) throw new InputError("it is not a text file.");
    const lines = text.split(text.includes("\n") ? "\n" : "\r");
    rest = lines.pop()!;
    checkLimit(rest.length, MAX_TEXT_LINE_BYTES, "strain has one sample to a line, and here the length of a line");
    yield lines;
  }
  yield [rest];
}

/** A comma between digits is a decimal comma if semicolons part the cells, or if the rows have no decimal points. */
function splitterFor(rows: string[]): (line: string) => string[] {
  const sample = rows.slice(0, 100).filter((row) => !/^\s*#/.test(row));
  const commaParts = sample.some((row) => !row.includes(";") && /\.|,\s*[^\d\s]|,\s+\d/.test(row));
  const separator = commaParts ? /[\s,;]+/ : /[\s;]+/;
  const isGrouped = GROUPED_GPS.test(sample[0] ?? "");
  return (whole) => {
    const line = isGrouped ? whole.replace(GROUPED_GPS, (gps) => gps.replace(/\D/g, "")) : whole;
    const unquoted = line.includes('"') ? line.replace(/"(.*?)"/g, (_, cell: string) => cell.replace(",", ".")) : line;
    const cells = unquoted.split(separator).filter(Boolean);
    return commaParts ? cells : cells.map((cell) => cell.replace(",", "."));
  };
}

function sampleOf(cell: string, lineNumber: number): number {
  const value = Number(cell);
  if (Number.isNaN(value) && !/^[+-]?(nan|inf)$/i.test(cell)) {
    throw new InputError(`line ${lineNumber}: ${quoted(cell)} is not a number.`);
  }
  return value;
}

/** The rows of a text file of strain, or of time and strain, a block at a time. Of several detectors', those of `detector`. */
export async function* textRows(path: string, bytes: number, detector?: string): AsyncGenerator<Rows> {
  const header: string[] = [];
  let split: ((line: string) => string[]) | undefined;
  let columns: Columns | undefined;
  let [lineNumber, idleLines] = [0, 0];
  for await (const lines of lineBlocks(path, bytes)) {
    const rows = { times: [] as number[], strain: [] as number[] };
    for (let i = 0; i < lines.length; i++) {
      const line = lines[i]!.trim();
      lineNumber++;
      checkLimit(line.length, MAX_TEXT_LINE_BYTES, "the length of a line");
      if (!split && (!DATA_LINE.test(line) || NUMBERED_HEADINGS.test(line)) && !SPREADSHEET_ERROR.test(line)) {
        if (STRAY_SAMPLE.test(line)) throw new InputError(`line ${lineNumber}: ${quoted(line)} is a damaged row.`);
        if (header.push(line) > MAX_HEADER_LINES) throw new InputError("it holds no column of numbers.");
        continue;
      }
      split ??= splitterFor(lines.slice(i));
      const alone = columns?.count === 1 && line ? Number(line) : Number.NaN;
      if (!Number.isNaN(alone)) {
        rows.strain.push(alone);
        continue;
      }
      const cells = /^(#|```)/.test(line) && !SPREADSHEET_ERROR.test(line) ? [] : split(line);
      if (cells.length === 0) {
        // Blank lines after every row are ordinary; a flood of them is not.
        checkLimit(++idleLines - lineNumber / 1.5, MAX_IDLE_LINES, "its count of empty lines");
        continue;
      }
      columns ??= columnsOf(header, cells.length, lineNumber);
      if (cells.length !== columns.count)
        throw new InputError(`line ${lineNumber}: found ${cells.length} columns; expected ${columns.count}, as above.`);
      if (columns.time >= 0) rows.times.push(sampleOf(cells[columns.time]!, lineNumber));
      rows.strain.push(
        sampleOf(
          cells[(columns.strains.find((one) => one.detector === detector) ?? columns.strains[0]!).index]!,
          lineNumber,
        ),
      );
    }
    if (columns && rows.strain.length) yield { ...rows, header, columns };
  }
}
