import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { installedPath } from "./paths.ts";

/** The folder of each package that Flyby cannot run without, by name. Those nested within another are left to it. */
export function neededPackages(): Map<string, string> {
  const root = realpathSync(installedPath("."));
  const [found, seen] = [new Map<string, string>(), new Set<string>()];
  const visit = (folder: string) => {
    const manifest = join(folder, "package.json");
    for (const name of Object.keys(JSON.parse(readFileSync(manifest, "utf8")).dependencies ?? {})) {
      const places = createRequire(manifest).resolve.paths(name) ?? [];
      const place = places.map((modules) => join(modules, name)).find(existsSync);
      if (!place || seen.has(place) || name.startsWith("@types/")) continue;
      seen.add(place);
      if (![...found.values()].some((outer) => place.startsWith(join(outer, "node_modules"))))
        found.set(name, realpathSync(place));
      visit(realpathSync(place));
    }
  };
  visit(root);
  return found;
}
