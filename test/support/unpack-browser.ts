/** Once, before the tests: two of them that unpack the bundled Chromium at once would start a half-written file. */
export async function setup(): Promise<void> {
  if (process.platform === "linux") await (await import("@sparticuz/chromium")).default.executablePath();
}
