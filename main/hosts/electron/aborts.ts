// `protocol.handle` builds its Request with no signal, so the page itself says when it gives a request up: it names the
// request in a header, and then deletes that name. The page's half is renderer/common/api/abortable-fetch.ts.

const NAME_HEADER = "Flyby-Request";
const ABORT_PATH = /^\/requests\/([\w-]+)$/;
/** An abort may overtake its request, or come after the answer; either way it is forgotten after this. */
const REMEMBERED_MS = 10_000;

type Handler = (request: Request, signal: AbortSignal) => Response | Promise<Response>;

export function withAborts(handle: Handler): (request: Request) => Promise<Response> {
  const controllers = new Map<string, AbortController>();
  const controllerOf = (name: string) =>
    controllers.get(name) ?? controllers.set(name, new AbortController()).get(name)!;
  return async (request) => {
    const aborted = request.method === "DELETE" && ABORT_PATH.exec(new URL(request.url).pathname)?.[1];
    if (aborted) {
      controllerOf(aborted).abort();
      setTimeout(() => controllers.delete(aborted), REMEMBERED_MS).unref();
      return new Response(null, { status: 204 });
    }
    const name = request.headers.get(NAME_HEADER);
    if (!name) return handle(request, request.signal);
    try {
      return await handle(request, controllerOf(name).signal);
    } finally {
      controllers.delete(name);
    }
  };
}
