// The rules of dependency-cruiser, which the lint step holds.

/** Each folder of core imports only those before it. */
const CORE_ORDER = [
  "numerics",
  "kernels",
  "time",
  "detector",
  "signal",
  "waveform",
  "statistics",
  "simulation",
  "classifier",
  "search",
  "ranking",
  "inference",
  "review",
  "analysis",
];

const coreOrder = CORE_ORDER.slice(0, -1).map((folder, index) => ({
  name: `core-${folder}-imports-only-earlier-folders`,
  severity: "error",
  from: { path: `^core/${folder}/` },
  to: { path: `^core/(${CORE_ORDER.slice(index + 1).join("|")})/` },
}));

export default {
  forbidden: [
    ...coreOrder,
    { name: "plots-take-only-core", severity: "error", from: { path: "^plots" }, to: { path: "^(main|renderer)" } },
    { name: "no-cycle-of-files", severity: "error", from: {}, to: { circular: true } },
    {
      name: "no-cycle-of-folders",
      severity: "error",
      scope: "folder",
      from: { path: "^(core|main|renderer)/" },
      to: { circular: true },
    },
    {
      name: "core-is-only-science",
      severity: "error",
      from: { path: "^core" },
      to: { path: "^(main|plots|renderer)" },
    },
    {
      name: "core-has-no-node",
      severity: "error",
      from: { path: "^(core|plots|renderer)" },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "store-and-formats-know-no-jobs",
      severity: "error",
      from: { path: "^main/(store|formats|gwosc|installation)" },
      to: { path: "^main/(jobs|api|hosts)" },
    },
    {
      name: "formats-know-no-store",
      severity: "error",
      from: { path: "^main/(formats|gwosc)" },
      to: { path: "^main/store" },
    },
    { name: "jobs-know-no-api", severity: "error", from: { path: "^main/jobs" }, to: { path: "^main/(api|hosts)" } },
    { name: "api-knows-no-host", severity: "error", from: { path: "^main/api" }, to: { path: "^main/hosts" } },
    {
      name: "hosts-go-through-the-api",
      severity: "error",
      from: { path: "^main/hosts" },
      to: { path: "^main/(store|jobs)" },
    },
    {
      name: "sql-only-in-the-store",
      severity: "error",
      from: { pathNot: "^main/store" },
      to: { path: "better-sqlite3" },
    },
    { name: "main-has-no-renderer", severity: "error", from: { path: "^main" }, to: { path: "^renderer" } },
    {
      name: "renderer-takes-only-api",
      severity: "error",
      from: { path: "^renderer" },
      to: { path: "^main", pathNot: "^main/api" },
    },
    {
      name: "renderer-takes-only-types",
      severity: "error",
      from: { path: "^renderer" },
      to: { path: "^main", dependencyTypesNot: ["type-only"] },
    },
  ],
  options: { doNotFollow: { path: "node_modules" }, exclude: "kernels/assembly", tsPreCompilationDeps: true },
};
