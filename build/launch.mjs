// Behind every npm script: gets a current Node, installs, builds what is stale, then runs the task.
// Plain JavaScript with no dependencies, because it must start on an old Node in a fresh clone.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cacheCompiledCode, nodeIsCurrent, relaunchOnCurrentNode, runProgram } from "./current-node.mjs";
import { install, installGlobalCopy, isOwnInstall, markInstalled, removeLinkToClone, root } from "./install.mjs";

const isPrepare = process.argv[2] === "prepare";

if (isPrepare && isOwnInstall()) {
  // An older Node leaves out packages that the build needs, and so does --omit=dev.
  if (nodeIsCurrent() && existsSync(join(root, "node_modules/vitest"))) markInstalled(root);
} else if (nodeIsCurrent()) {
  const wasLinked = isPrepare && removeLinkToClone();
  // A clone that is only built needs no native module.
  install(root, ...(wasLinked ? ["--ignore-scripts"] : []));
  cacheCompiledCode(join(root, ".cache/compiled"));
  runProgram("./tasks.ts").then(() => wasLinked && installGlobalCopy());
} else {
  relaunchOnCurrentNode(join(root, ".cache/node"));
}
