import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import Database from "better-sqlite3";
import { InputError, messageOf } from "../../core/input-error.ts";
import { fileErrorCause } from "../formats/file-error.ts";
import { installedPath } from "../installation/paths.ts";
import { schemaFault } from "./schema-check.ts";
import { explainSqliteBinary } from "./sqlite-binary.ts";

export type Workspace = Database.Database;

/** "FLBY" */
const APPLICATION_ID = 0x464c4259;
const BUSY_TIMEOUT_MS = 30_000;

const SQLITE_CAUSES: [RegExp, string][] = [
  [/^SQLITE_NOTADB/, "this is not a Flyby workspace."],
  [/^SQLITE_CORRUPT/, "the workspace is damaged. Restore a copy of it."],
  [/^SQLITE_FULL/, "the disk is full. Nothing that was saved is lost: free some space, and go on."],
  [/^SQLITE_IOERR/, "the disk reported an error, or is full. Nothing that was saved is lost."],
  [
    /^SQLITE_(READONLY|CANTOPEN|PERM)/,
    "it cannot be opened for writing. Check that it is a file, and that it and its folder are writable, or use a copy.",
  ],
  [/^SQLITE_(BUSY|LOCKED)/, "another program keeps it locked. Try again when that is done."],
];

function isDeadWorker(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | null)?.code;
  return code === "ERR_WORKER_OUT_OF_MEMORY" || /^worker exited with code/.test(messageOf(error));
}

/** The machine's refusals, such as a full disk or a dead worker, as errors for the user. Anything else comes back as it is. */
export function explainStoreError(path: string, error: unknown): unknown {
  if (isDeadWorker(error)) {
    return new InputError(
      `A worker thread died (${messageOf(error)}). What was done is kept in ${path}: the same command, or Resume, ` +
        "goes on from there. If memory is short, use fewer threads.",
    );
  }
  // Files that users give have their own readers, so JSON that fails here came from a row.
  if (error instanceof SyntaxError && error.message.includes("JSON"))
    return new InputError(`${path}: one of its records is damaged (${error.message}). Restore a copy of it.`);
  const code = error instanceof Database.SqliteError ? error.code : "";
  const cause = SQLITE_CAUSES.find(([pattern]) => pattern.test(code))?.[1];
  return cause ? new InputError(`${path}: ${cause}`) : (explainSqliteBinary(error) ?? error);
}

export function readMigrations(folder = installedPath("migrations")): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(".sql"));
  return names.sort().map((name) => readFileSync(join(folder, name), "utf8"));
}

/** 0 for an empty database. Throws for all that is not a workspace which this version can trust. */
function formatVersion(db: Workspace, migrations: readonly string[]): number {
  const version = db.pragma("user_version", { simple: true }) as number;
  const id = db.pragma("application_id", { simple: true });
  if (id === 0 && version === 0 && !db.prepare("SELECT 1 FROM sqlite_schema").get()) return 0;
  if (id !== APPLICATION_ID || version < 1)
    throw new InputError(`${db.name}: this is another program's database, not a Flyby workspace.`);
  if (version > migrations.length) {
    throw new InputError(
      `${db.name}: this workspace has format ${version}, and this Flyby reads up to ${migrations.length}. Update Flyby.`,
    );
  }
  const fault = schemaFault(db, migrations.slice(0, version));
  if (fault) throw new InputError(`${db.name}: this workspace has been altered: ${fault}. It is left as it is.`);
  return version;
}

function connect(path: string, readonly: boolean): Workspace {
  const db = new Database(path, { timeout: BUSY_TIMEOUT_MS, readonly });
  // A colleague's workspace is data: its schema may not call functions that have side effects.
  db.pragma("trusted_schema = OFF");
  db.pragma("cell_size_check = ON");
  return db;
}

function withReader(path: string, use: (reader: Workspace) => void): void {
  const reader = connect(path, true);
  try {
    use(reader);
  } finally {
    reader.close();
  }
}

/** The copy takes its name only when it is whole. */
function backUp(path: string, version: number): void {
  const backup = `${path}.format-${version}.backup`;
  const part = `${backup}.part`;
  try {
    rmSync(part, { force: true });
    withReader(path, (reader) => reader.prepare("VACUUM INTO ?").run(part));
    renameSync(part, backup);
  } catch (error) {
    if (existsSync(part)) rmSync(part, { force: true });
    throw new InputError(`${path}: it is left in format ${version}, as its backup failed (${messageOf(error)}).`);
  }
}

function migrate(db: Workspace, migrations: readonly string[]): void {
  inTransaction(db, () => {
    // Read again under the lock: another process may just have migrated it.
    const version = formatVersion(db, migrations);
    if (version === migrations.length) return;
    if (version > 0) backUp(db.name, version);
    for (const sql of migrations.slice(version)) db.exec(sql);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  });
}

/** Opens a workspace, creating or migrating it if need be. A file that is not one, or is newer, is left untouched. */
export function openWorkspace(path: string, migrations = readMigrations()): Workspace {
  try {
    if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw new InputError(`${path}: ${fileErrorCause(error)}`);
  }
  let db: Workspace | undefined;
  try {
    // A writer that closes folds the log into the file, which would change a database that is then refused.
    if (existsSync(path) && existsSync(`${path}-wal`) && !existsSync(`${path}-journal`))
      withReader(path, (reader) => reader.transaction(formatVersion)(reader, migrations));
    db = connect(path, false);
    const version = db.transaction(formatVersion)(db, migrations);
    db.pragma("journal_mode = WAL");
    db.pragma("synchronous = FULL");
    db.pragma("foreign_keys = ON");
    if (version < migrations.length) migrate(db, migrations);
    return db;
  } catch (error) {
    db?.close();
    throw explainStoreError(path, error);
  }
}

/** All of `work`'s writes or none. It takes the write lock first, so a second process waits instead of failing. */
export function inTransaction<T>(db: Workspace, work: () => T): T {
  return db.transaction(work).immediate();
}

export function toBlob(values: ArrayBufferView): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

export function blobToFloats(blob: Buffer): Float32Array {
  return new Float32Array(new Uint8Array(blob).buffer);
}

export function blobToDoubles(blob: Buffer): Float64Array {
  return new Float64Array(new Uint8Array(blob).buffer);
}
