import { type Command, InvalidArgumentError, Option } from "commander";
import { DETECTORS } from "../../../../core/detector/network.ts";
import { formatSpan } from "../../../../core/time/gps.ts";
import type { FetchPreview, FetchRequest } from "../../../api/data/fetch.ts";
import { time } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { table, threeDigits, warn } from "../output.ts";
import { withProgress } from "../progress.ts";

type FetchOptions = {
  start?: number;
  end?: number;
  detectors: string[];
  rate: "4096" | "16384";
  seconds: "32" | "4096";
  out?: string;
  dryRun?: boolean;
};

const EXIT_INTERRUPTED = 130;

const size = (bytes: number) => (bytes < 1e9 ? `${threeDigits(bytes / 1e6)} MB` : `${threeDigits(bytes / 1e9)} GB`);

function detectorList(text: string): string[] {
  const named = DETECTORS.filter((detector) => text.toUpperCase().includes(detector));
  if (named.length > 0 && /^([HLV]1[\s,]*)+$/i.test(text)) return named;
  throw new InvalidArgumentError(`Expected some of ${DETECTORS.join(",")}.`);
}

function requestOf(event: string | undefined, options: FetchOptions, command: Command): FetchRequest {
  const { start, end, detectors } = options;
  const wanted = { detectors, rateKHz: options.rate === "4096" ? 4 : 16 } as const;
  if (event && start === undefined && end === undefined) return { event, seconds: Number(options.seconds), ...wanted };
  if (event || start === undefined || end === undefined)
    return command.error("error: give either an event, such as GW170814, or both --start and --end");
  if (start >= end) command.error("error: --end must come after --start");
  return { startGps: start, endGps: end, ...wanted };
}

function sizeLine({ title, files, totalBytes, bytesToFetch, isSizeEstimated, folder }: FetchPreview): string {
  const count = `${files.length} ${files.length === 1 ? "file" : "files"}`;
  const left = files.every((file) => file.isCached) ? "all are already in" : `${size(bytesToFetch)} to download into`;
  return `${title}: ${count}, ${isSizeEstimated ? "about " : ""}${size(totalBytes)}; ${left} ${folder}`;
}

function fileTable({ files }: FetchPreview, names: readonly string[]): string {
  return table(
    ["Detector", "GPS", "Size", "File"],
    files.map((file, i) => [file.detector, formatSpan(file), file.bytes === null ? "–" : size(file.bytes), names[i]!]),
  );
}

export function addFetch(program: Command): void {
  program
    .command("fetch")
    .description("download public strain from GWOSC, and add it to the workspace")
    .argument("[event]", "such as GW170814, or GW170814-v1 for one version")
    .option("--start <time>", "in place of an event: from this GPS or UTC time", time)
    .option("--end <time>", "up to this GPS or UTC time", time)
    .addOption(new Option("--detectors <names>", "which").argParser(detectorList).default(DETECTORS, DETECTORS.join()))
    .addOption(new Option("--rate <hz>", "the sample rate").choices(["4096", "16384"]).default("4096"))
    .addOption(new Option("--seconds <n>", "the length of an event's files").choices(["32", "4096"]).default("32"))
    .option("--out <folder>", "where files are kept (default: gwosc, beside the workspace)")
    .option("--dry-run", "list the files and their size, and download nothing")
    .action((event: string | undefined, options: FetchOptions, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const request = requestOf(event, options, command);
        const { previewFetch, startFetch } = await import("../../../api/data/fetch.ts");
        const preview = await previewFetch(session, request, { folder: options.out, onNotice: warn });
        [...preview.notices, sizeLine(preview)].forEach(warn);
        const names = preview.files.map((file) => file.name);
        if (options.dryRun) return answer(preview, () => fileTable(preview, names));

        const job = startFetch(session, request, preview, warn);
        process.once("SIGINT", job.cancel);
        try {
          const paths = await withProgress("Fetching", job.info, job.result);
          answer({ ...preview, paths }, () => fileTable(preview, paths));
        } catch (error) {
          if (job.info.status !== "cancelled") throw error;
          warn("Cancelled. What has come is kept, and the same command goes on from there.");
          process.exitCode = EXIT_INTERRUPTED;
        } finally {
          process.off("SIGINT", job.cancel);
        }
      }),
    );
}
