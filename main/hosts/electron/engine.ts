// One workspace and all work on it, in a process of its own: no query holds up the window, and no crash closes it.
import { messageOf } from "../../../core/input-error.ts";
import { openSession } from "../../api/session.ts";
import { createWindowApp } from "../window-app.ts";
import { contentsOf, type FileChoice, type ToEngine, type ToShell } from "./messages.ts";

const { parentPort } = process;
const send = (message: ToShell) => parentPort.postMessage(message);

const underWay = new Map<number, AbortController>();
const choices = new Map<number, (paths: string[]) => void>();
let lastChoice = 0;

function chooseFiles(choice: FileChoice): Promise<string[]> {
  send({ kind: "choose", id: ++lastChoice, choice });
  return new Promise((resolve) => choices.set(lastChoice, resolve));
}

const session = openSession(process.argv.at(-1)!, { chooseFiles });
const app = createWindowApp(session);

async function answer({ id, url, method, headers, body }: ToEngine & { kind: "request" }): Promise<void> {
  const controller = new AbortController();
  underWay.set(id, controller);
  const respond = async (response: Response) =>
    send({ kind: "response", id, status: response.status, ...(await contentsOf(response)) });
  try {
    await respond(await app.fetch(new Request(url, { method, headers, body, signal: controller.signal })));
  } catch (error) {
    await respond(Response.json({ error: `Flyby failed unexpectedly: ${messageOf(error)}` }, { status: 500 }));
  } finally {
    underWay.delete(id);
  }
}

parentPort.on("message", ({ data: message }: { data: ToEngine }) => {
  if (message.kind === "request") void answer(message);
  else if (message.kind === "abort") underWay.get(message.id)?.abort();
  else if (message.kind === "chosen") {
    choices.get(message.id)?.(message.paths);
    choices.delete(message.id);
  } else void session.close().finally(() => process.exit());
});
// A failure that nothing waits for any more must not end the other jobs.
process.on("unhandledRejection", (error) => console.error(error));

try {
  session.db();
  send({ kind: "opened" });
} catch (error) {
  send({ kind: "refused", cause: messageOf(session.explain(error)) });
}
