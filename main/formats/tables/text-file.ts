import { readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { InputError, isInputError, messageOf } from "../../../core/input-error.ts";
import { fileErrorCause } from "../file-error.ts";
import { describeKind, headOf } from "../file-kind.ts";
import { checkCount, checkLimit, MAX_DOCUMENT_BYTES, MAX_JSON_CONTAINERS, MAX_TABLE_BYTES } from "../limits.ts";

/** An error of the file system or of zlib, as an InputError. Any other error is a bug, and stays as it is. */
function asInputError(error: unknown): unknown {
  const code = String((error as { code?: unknown } | null)?.code);
  if (code === "ERR_BUFFER_TOO_LARGE") return new InputError("it inflates past the size limit.");
  if (code.startsWith("Z_")) return new InputError(`its compressed data is cut off or corrupt (${messageOf(error)}).`);
  return error instanceof Error && "syscall" in error ? new InputError(fileErrorCause(error)) : error;
}

export function throwAsInputError(error: unknown): never {
  throw asInputError(error);
}

/** By the byte-order mark, or else by where the zero bytes of digits and separators fall. */
export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const kind = describeKind(bytes);
  if (kind) throw new InputError(kind);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (bytes.includes(0)) throw new InputError("it is not a text file.");
    // Western text has its accents one or two at a time. Longer runs are another code page, or damaged UTF-8.
    const text = Buffer.from(bytes).toString("latin1");
    const foreign = text.search(/[\x80-\xff]{4}|\xc3[\x80-\xbf]/);
    if (foreign < 0) return new TextDecoder("windows-1252").decode(bytes);
    const line = text.slice(0, foreign).split("\n").length;
    throw new InputError(`line ${line} is not UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.`);
  }
}

/** Puts `place` before the message of any InputError that `work` throws. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    const error = asInputError(thrown);
    throw isInputError(error) ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/** Likewise for work that waits. */
export function withinAsync<T>(place: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => within(place, () => throwAsInputError(error)));
}

export function isHdf5(path: string): boolean {
  return within(path, () => statSync(path).isFile() && headOf(path).includes("\x89HDF\r\n", 0, "latin1"));
}

/** Text that was copied from a chat or a wiki may still stand between fences. Its lines keep their numbers. */
function unfenced(text: string): string {
  const [opening] = /^\s{0,100}```\w*/.exec(text) ?? [];
  const end = text.trimEnd();
  return opening && end.endsWith("```") ? end.slice(opening.length, -3) : text;
}

/** Hands `parse` the text of a file, gzipped or not, in any usual encoding. Errors name the file. */
export function parseFile<T>(path: string, parse: (text: string) => T): T {
  return within(path, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw new InputError("it is not a file.");
    checkLimit(stats.size, MAX_TABLE_BYTES, "its size in bytes");
    const bytes = readFileSync(path);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return parse(unfenced(decodeText(isGzip ? gunzipSync(bytes, { maxOutputLength: MAX_TABLE_BYTES }) : bytes)));
  });
}

export function isJson(text: string): boolean {
  return /^\s*(\/\/.*\n\s*){0,100}(\{|\[\s*[[{\]])/.test(text);
}

export function parseJson(text: string): unknown {
  checkLimit(text.length, MAX_DOCUMENT_BYTES, "its size in bytes");
  checkCount(text, /[[{]/g, MAX_JSON_CONTAINERS, "lists and objects");
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      return JSON.parse(withoutSlips(text));
    } catch {
      throw new InputError(`it is not valid JSON (${messageOf(error)}).`);
    }
  }
}

/** Comment lines, a comma after the last item, and the NaN that Python writes for a missing number. */
function withoutSlips(json: string): string {
  const slips = /"[^"\\\n]*(?:\\.[^"\\\n]*){0,1000}"?|\/\/.*|,(?=\s{0,100}[\]}])|NaN/g;
  return json.replace(slips, (found) => (found[0] === '"' ? found : found === "NaN" ? "null" : ""));
}
