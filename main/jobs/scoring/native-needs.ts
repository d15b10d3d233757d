// What native TensorFlow needs of a machine, in words for the user.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf } from "../../../core/input-error.ts";

export const NATIVE_PACKAGE = "@tensorflow/tfjs-node-gpu";

/** Those of TensorFlow 2.9.1, which the package downloads. */
export const GPU_NEEDS =
  "A GPU needs Linux or Windows on x64, NVIDIA's driver, CUDA 11.2 and cuDNN 8.1 on the library path; CUDA 12 does not do.";

const NOT_DOWNLOADED = "its library was never downloaded";

/** The package would find this out only after loading all of its JavaScript, in every thread. */
export function checkNativeInstall(manifestPath: string): void {
  const folder = join(dirname(manifestPath), "lib");
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  if (!names.some((name) => name.endsWith("tfjs_binding.node"))) throw new Error(NOT_DOWNLOADED);
}

export function nativeFailureOf(error: unknown): string {
  const message = messageOf(error).split("\n")[0]!.trim().replace(/\.$/, "");
  const isAbsent = message.startsWith(`Cannot find module '${NATIVE_PACKAGE}`);
  const cause = isAbsent ? "it is not installed, as happens when npm cannot download its library" : message;
  const remedy =
    isAbsent || message === NOT_DOWNLOADED
      ? "Install it by installing Flyby again, online, with that package's install script allowed (docs/install.md)."
      : `Install it anew for this system, with "npm rebuild ${NATIVE_PACKAGE}" in Flyby's folder.`;
  return `Native TensorFlow (${NATIVE_PACKAGE}) does not load: ${cause}. ${remedy}`;
}
