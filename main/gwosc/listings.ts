import * as z from "zod";
import { InputError } from "../../core/input-error.ts";
import { checkLimit, MAX_DOCUMENT_BYTES } from "../formats/limits.ts";
import { type Connection, checkStatus, webPageError } from "./connection.ts";

const MAX_PAGES = 5000;

export const EventVersion = z.object({ name: z.string(), version: z.number(), gps: z.number() });
export const EventDetail = z.object({ run: z.string() });
export const Run = z.object({ name: z.string(), gps_start: z.number(), gps_end: z.number() });
export const RunFile = z.object({ detector: z.string(), gps_start: z.number(), hdf5_url: z.string() });
export const EventFile = z.object({
  detector: z.string(),
  gps_start: z.number(),
  duration: z.number(),
  sample_rate_kHz: z.number(),
  file_format: z.string(),
  download_url: z.string(),
});

export function fetchJson<T>(connection: Connection, url: URL, schema: z.ZodType<T>): Promise<T> {
  return connection.request(url, { headers: () => ({ accept: "application/json" }) }, async (response, alive) => {
    checkStatus(response, url);
    const chunks: Uint8Array[] = [];
    let bytes = 0;
    for await (const chunk of response.body ?? []) {
      alive();
      bytes += chunk.length;
      checkLimit(bytes, MAX_DOCUMENT_BYTES, `The size of the reply from ${url}`);
      chunks.push(chunk);
    }
    const text = Buffer.concat(chunks).toString();
    if (/^\s*</.test(text)) throw webPageError(url);
    try {
      return schema.parse(JSON.parse(text));
    } catch (error) {
      const cause = error instanceof z.ZodError ? z.prettifyError(error).slice(0, 200) : "not JSON";
      throw new InputError(`${url} gave a reply that Flyby does not understand (${cause}).`);
    }
  });
}

/** The results of every page. */
export async function fetchList<T>(connection: Connection, first: URL, item: z.ZodType<T>): Promise<T[]> {
  const Page = z.object({ results: z.array(item), next: z.string().nullable() });
  const pages = new Map<string, T[]>();
  for (let url: URL | null = first; url; ) {
    if (pages.has(url.href) || pages.size >= MAX_PAGES) throw new InputError(`The pages of ${first} never end.`);
    const page: z.infer<typeof Page> = await fetchJson(connection, url, Page);
    pages.set(url.href, page.results);
    url = page.next ? connection.link(page.next) : null;
  }
  return [...pages.values()].flat();
}
