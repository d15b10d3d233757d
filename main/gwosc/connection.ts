import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf } from "../../core/input-error.ts";
import { adviceOnReaching, heedProxySettings } from "./proxy.ts";

const DEFAULT_URL = "https://gwosc.org";
/** These two are as in GWOSC's own Python client. */
const TRANSIENT_STATUSES = [307, 408, 413, 429, 500, 501, 502, 503, 504];
const MAX_TRIES = 10;
const MAX_RETRY_AFTER_SECONDS = 600;

export type GwoscOptions = {
  /** Files are kept here, and not fetched again. */
  cacheFolder: string;
  /** By default FLYBY_GWOSC_URL, or else GWOSC itself. */
  baseUrl?: string;
  signal?: AbortSignal;
  /** Told of each wait between tries. */
  onNotice?(message: string): void;
  /** How long the server may be silent. */
  stallSeconds?: number;
  /** The wait between tries, where the server names none. */
  retrySeconds?: number;
};

/** The server has not answered at all. */
export class UnreachableError extends InputError {}

/** A failure that another try may mend. */
export class TransientError extends Error {
  waitSeconds: number | undefined;
}

/** `alive` puts off the stall time-out; call it as data arrives. */
type Reader<T> = (response: Response, alive: () => void) => Promise<T>;
type Request = { method?: string; headers?: () => Record<string, string>; progress?: () => number };

function retryAfterSeconds(response: Response): number | undefined {
  const text = response.headers.get("retry-after") ?? "";
  const seconds = /^\d+$/.test(text) ? Number(text) : (Date.parse(text) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

/** A proxy's refusal lies at the bottom of several causes. */
function describeFault(fault: unknown): string {
  if (fault instanceof Error && fault.cause) return describeFault(fault.cause);
  const message = messageOf(fault);
  const status = /^Proxy response \((\d+)\)/.exec(message)?.[1];
  if (status === "407") return "the proxy wants a name and password, as in http://NAME:PASSWORD@HOST:PORT";
  if (status) return `the proxy gave status ${status}`;
  if (/self.signed|unable to (verify|get)/.test(message))
    return `${message.split(";")[0]}; NODE_EXTRA_CA_CERTS can name a file with your site's own certificate`;
  return message || "no connection";
}

export function webPageError(url: URL): InputError {
  return new InputError(`${url} gave a web page, not data. Is a login page or a proxy in the way?`);
}

export function checkStatus(response: Response, url: URL): void {
  if (!response.ok) throw new InputError(`${url} gave status ${response.status} ${response.statusText}.`);
  if (response.headers.get("content-type")?.includes("html")) throw webPageError(url);
}

export class Connection {
  readonly options: GwoscOptions;
  private readonly base: URL;
  /** Until then, a failure to reach the server is reported at once and not tried again. */
  private hasAnswered = false;

  constructor(options: GwoscOptions) {
    const address = options.baseUrl ?? (process.env.FLYBY_GWOSC_URL || DEFAULT_URL);
    const base = URL.parse(address.replace(/\/*$/, "/"));
    if (!base || !/^https?:$/.test(base.protocol)) throw new InputError(`"${address}" is not an http(s) address.`);
    this.options = options;
    this.base = base;
    heedProxySettings();
  }

  api(path: string, query: Record<string, string | number> = {}): URL {
    const url = new URL(`api/v2/${path}`, this.base);
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
    return url;
  }

  /** GWOSC's links to itself may say http://, and are not followed in the clear. */
  link(text: string): URL {
    const url = URL.parse(text, this.base.href);
    if (url?.hostname === this.base.hostname) return new URL(this.base.origin + url.pathname + url.search);
    if (url?.protocol !== "https:") throw new InputError(`GWOSC gave the link "${text}", which is not https.`);
    return url;
  }

  private async attempt<T>(url: URL, request: Request, read: Reader<T>): Promise<T> {
    const { signal, stallSeconds = this.hasAnswered ? 30 : 10 } = this.options;
    const stall = new AbortController();
    const timer = setTimeout(() => stall.abort(), 1000 * stallSeconds);
    try {
      const response = await fetch(url, {
        method: request.method,
        // Ranges and sizes are of the file's own bytes.
        headers: { "user-agent": "flyby", "accept-encoding": "identity", ...request.headers?.() },
        signal: signal ? AbortSignal.any([signal, stall.signal]) : stall.signal,
      });
      this.hasAnswered = true;
      const isHeadUnknown = request.method === "HEAD" && response.status === 501;
      if (TRANSIENT_STATUSES.includes(response.status) && !isHeadUnknown) {
        throw Object.assign(new TransientError(`status ${response.status}`), {
          waitSeconds: retryAfterSeconds(response),
        });
      }
      return await read(response, () => timer.refresh());
    } catch (error) {
      signal?.throwIfAborted();
      // fetch reports every network fault as a TypeError with a cause.
      const fault = error instanceof TypeError ? error.cause : undefined;
      if (!fault && !stall.signal.aborted) throw error;
      const cause = fault ? describeFault(fault) : `nothing came for ${stallSeconds} s`;
      if (this.hasAnswered) throw new TransientError(cause);
      throw new UnreachableError(
        `Cannot reach ${url.host} (${cause}). ${adviceOnReaching(url)}; local files still work.`,
      );
    } finally {
      clearTimeout(timer);
      stall.abort();
    }
  }

  /** Tries again after a transient failure. A try that made `progress` does not count against the limit. */
  async request<T>(url: URL, request: Request, read: Reader<T>): Promise<T> {
    const { signal, onNotice, retrySeconds = 1 } = this.options;
    for (let tries = 1, furthest = request.progress?.() ?? 0; ; tries++) {
      try {
        return await this.attempt(url, request, read);
      } catch (error) {
        if (!(error instanceof TransientError)) throw error;
        const reached = request.progress?.() ?? 0;
        if (reached > furthest) [tries, furthest] = [0, reached];
        const seconds = error.waitSeconds ?? retrySeconds;
        if (tries >= MAX_TRIES || seconds > MAX_RETRY_AFTER_SECONDS) {
          const when = error.waitSeconds ? `in ${Math.ceil(seconds)} s` : "later";
          throw new InputError(`Gave up on ${url} (${error.message}). Fetch again ${when}; what has come is kept.`);
        }
        onNotice?.(`${url.host}: ${error.message}. Trying again in ${Math.ceil(seconds)} s.`);
        await sleep(1000 * seconds, undefined, { signal });
      }
    }
  }
}
