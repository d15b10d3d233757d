// What the shell and its engine, a utility process, say to each other. All of it survives a structured clone.

type Contents = { headers: [string, string][]; body: Uint8Array<ArrayBuffer> | null };

export type FileChoice = "files" | "folder";

export type ToEngine =
  | ({ kind: "request"; id: number; url: string; method: string } & Contents)
  | { kind: "abort"; id: number }
  | { kind: "chosen"; id: number; paths: string[] }
  | { kind: "close" };

export type ToShell =
  | { kind: "opened" }
  | { kind: "refused"; cause: string }
  | ({ kind: "response"; id: number; status: number } & Contents)
  | { kind: "choose"; id: number; choice: FileChoice };

export async function contentsOf(message: Request | Response): Promise<Contents> {
  const headers: Contents["headers"] = [];
  message.headers.forEach((value, name) => void headers.push([name, value]));
  return { headers, body: message.body && new Uint8Array(await message.arrayBuffer()) };
}
