import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./install.mjs";

const KERNEL_BINARY = "core/kernels/binary.generated.ts";

/** The kernels are embedded in a module, so that Node, Electron and the page all load them alike. */
async function buildKernels(): Promise<void> {
  const asc = await import("assemblyscript/asc");
  let binary: Uint8Array = new Uint8Array();
  const flags = "-O3 --enable simd --runtime stub --noAssert --use abort= --outFile kernels.wasm".split(" ");
  const { error, stderr } = await asc.main(["core/kernels/assembly/index.ts", "--baseDir", root, ...flags], {
    writeFile(_name, contents) {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  writeFileSync(
    join(root, KERNEL_BINARY),
    `export const KERNELS_BASE64 = "${Buffer.from(binary).toString("base64")}";\n`,
  );
}

/**
 * Plain JavaScript in hundreds of small files, which every command would take a fifth of a second to load. ECharts,
 * which draws the report, is not installed with Flyby at all: reach it by `import()`, and it gets a chunk of its own.
 */
const BUNDLED_PACKAGES = ["commander", "echarts", "fast-xml-parser", "zod"];

function externalPackages(): string[] {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const names = Object.keys({
    ...manifest.dependencies,
    ...manifest.devDependencies,
    ...manifest.optionalDependencies,
  });
  return names.filter((name) => !BUNDLED_PACKAGES.includes(name));
}

async function buildMain(): Promise<void> {
  const { build } = await import("esbuild");
  rmSync(join(root, "dist/main"), { recursive: true, force: true });
  const entryPoints = Object.entries({
    cli: "main/hosts/cli/main.ts",
    electron: "main/hosts/electron/main.ts",
    engine: "main/hosts/electron/engine.ts",
    worker: "main/jobs/worker.ts",
    "classifier-worker": "main/jobs/classifier/worker.ts",
  }).map(([out, source]) => ({ out, in: source }));
  await build({
    absWorkingDir: root,
    entryPoints,
    outdir: "dist/main",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node22",
    external: externalPackages(),
    define: { "process.env.NODE_ENV": '"production"' },
    logLevel: "warning",
  });
}

async function buildRenderer(): Promise<void> {
  const { build } = await import("vite");
  await build({ configFile: join(root, "build/vite.config.ts"), configLoader: "native" });
}

const PARTS = {
  kernels: { inputs: ["core/kernels/assembly"], output: KERNEL_BINARY, build: buildKernels },
  main: { inputs: ["core", "plots", "main"], output: "dist/main", build: buildMain },
  renderer: { inputs: ["core", "plots", "renderer"], output: "dist/renderer", build: buildRenderer },
};
type Part = keyof typeof PARTS;

export const presentFolders = (folders: string[]) => folders.filter((folder) => existsSync(join(root, folder)));

function fingerprint(folders: string[]): string {
  const hash = createHash("sha256").update(readFileSync(join(root, "package-lock.json")));
  for (const folder of [...presentFolders(folders), "build"]) {
    const recursive = folder !== "build";
    for (const name of readdirSync(join(root, folder), { recursive, encoding: "utf8" }).sort()) {
      const file = statSync(join(root, folder, name));
      if (file.isFile()) hash.update(`${name} ${file.size} ${file.mtimeMs}\n`);
    }
  }
  return hash.digest("hex");
}

/** Builds the parts whose sources changed since they were last built. */
export async function buildStale(parts = Object.keys(PARTS) as Part[]): Promise<void> {
  for (const name of parts) {
    const { inputs, output, build } = PARTS[name];
    const stamp = join(root, "dist", `.${name}-built`);
    const sources = fingerprint(inputs);
    if (existsSync(join(root, output)) && existsSync(stamp) && readFileSync(stamp, "utf8") === sources) continue;
    console.error(`Building ${name}…`);
    await build();
    mkdirSync(join(root, "dist"), { recursive: true });
    writeFileSync(stamp, sources);
  }
}
