import type { Dataset, Group } from "h5wasm/node";
import { InputError } from "../../../core/input-error.ts";
import type { H5File } from "./open.ts";

const MOST_OBJECTS = 10_000;
export const [INTEGER_CLASS, FLOAT_CLASS, COMPOUND_CLASS] = [0, 1, 6];

export function objectAt(file: H5File, path: string): Group | Dataset | undefined {
  return path
    .split("/")
    .filter(Boolean)
    .reduce<Group | Dataset | undefined>(
      (parent, name) =>
        parent && "keys" in parent && parent.keys().includes(name) ? (parent.get(name) as Group | Dataset) : undefined,
      file,
    );
}

export function datasetAt(file: H5File, path: string): Dataset | undefined {
  const present = objectAt(file, path);
  return present && "shape" in present ? present : undefined;
}

export function allDatasets(file: H5File): Dataset[] {
  const paths = file.paths();
  if (paths.length > MOST_OBJECTS) throw new InputError(`it holds over ${MOST_OBJECTS} objects, the limit.`);
  return paths.flatMap((path) => {
    const found = file.get(path);
    return found && "shape" in found ? found : [];
  });
}

export const parentPath = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf("/")));
export const lastName = (path: string) => path.slice(path.lastIndexOf("/") + 1);

/** Names are compared in lower case, with only their letters and digits. */
export const plainName = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, "");

/** The first of these attributes that is there; gwpy, GWOSC and PyCBC each have their own names. */
export function attribute(object: Dataset | Group, ...names: string[]): unknown {
  const attributes = new Map(Object.entries(object.attrs).map(([name, found]) => [plainName(name), found]));
  const value = names.map((name) => attributes.get(plainName(name))).find(Boolean)?.json_value;
  return Array.isArray(value) ? value[0] : value;
}
