import { readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import { formatByName } from "../../formats/strain-formats.ts";
import { FILE_LIST_NAME } from "../../formats/text/file-list.ts";
import type { Session } from "../session.ts";
import type { FolderListing } from "../types.ts";

export const TABLE_NAME = /^(?!\.|readme|licen[cs]e).*\.(txt|dat|csv|tsv|asc|seg|xml|json)(\.gz)?$/i;

const resolveTyped = (path: string) => resolve(path.replace(/^~(?=$|[\\/])/, homedir()));

/** Paths as they were typed or ticked in the window, made absolute. */
export function dataPaths(session: Session, typedPaths: readonly string[]): string[] {
  const paths = typedPaths.map(resolveTyped);
  // Closing a second descriptor of the database would release SQLite's locks on it.
  const own = paths.find((path) => path.replace(/-(wal|shm)$/, "") === session.path);
  if (own) throw new InputError(`${own}: this is the workspace itself.`);
  return paths;
}

/** The files that are right in a folder and may be tables. Any other path stands for itself. */
export function filesWithin(path: string): string[] {
  try {
    const names = readdirSync(path).filter((name) => TABLE_NAME.test(name) && !formatByName(name));
    return names.sort().map((name) => join(path, name));
  } catch {
    return [path];
  }
}

/** For choosing files in a browser, which may be on another machine than the data. Folders come first. */
export function listFolder(typedPath = "."): FolderListing {
  const path = resolveTyped(typedPath);
  let names: string[];
  try {
    names = readdirSync(path).filter((name) => !name.startsWith("."));
  } catch (error) {
    throw new InputError(`${path}: ${fileErrorCause(error)}`);
  }
  const entries = names.sort().flatMap((name) => {
    try {
      const stats = statSync(join(path, name));
      return {
        name,
        path: join(path, name),
        isFolder: stats.isDirectory(),
        isStrain: stats.isFile() && (!!formatByName(name) || FILE_LIST_NAME.test(name)),
        bytes: stats.size,
      };
    } catch {
      return []; // A broken link is nothing to choose.
    }
  });
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    entries: entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder)),
  };
}
