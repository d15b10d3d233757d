#!/usr/bin/env node
// The installed `flyby` command. Like current-node.mjs, it must load on an old Node.
import { homedir } from "node:os";
import { join } from "node:path";
import { cacheCompiledCode, nodeIsCurrent, relaunchOnCurrentNode, runProgram } from "./current-node.mjs";

// Not inside the package, which may belong to root.
const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
const cache = join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "flyby");

if (nodeIsCurrent()) {
  cacheCompiledCode(join(cache, "compiled"));
  runProgram("../dist/main/cli.js");
} else {
  relaunchOnCurrentNode(join(cache, "node"));
}
