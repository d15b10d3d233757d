import { join } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { shellWord } from "../shell-word.ts";

export const SCHEDULERS = ["slurm", "htcondor"] as const;
export type Scheduler = (typeof SCHEDULERS)[number];

/** Slurm's own limit on an array, unless a cluster raises it. */
export const MOST_JOBS = 1000;
export const LOG_FOLDER = "logs";
export const PART_FOLDER = "parts";
/** The names under which a job finds Flyby, if it was sent to the node. */
export const SENT = { node: "node", program: "flyby.tar" };

/** Files to send to a node, by their paths within the plan's folder. `mostBytes` is what they take up there. */
export type Transfer = { common: string[]; ofJobs: string[][]; mostBytes: number };

/** Jobs count from 0. `program` is the words that start Flyby. `directives` are the user's own lines. */
export type Submission = {
  folder: string;
  jobCount: number;
  threads: number;
  memoryMegabytes: number;
  program: readonly string[];
  /** On a node, for what a job writes. */
  partMegabytes: number;
  /** Prepares the files, for a scheduler that can send them. */
  transfer(): Transfer;
  directives: readonly string[];
};

export type Script = { name: string; text: string; isExecutable?: boolean };

/** Of rising numbers: "0-3,7". */
export function jobRanges(jobs: readonly number[]): string {
  const firsts = jobs.filter((job, i) => jobs[i - 1] !== job - 1);
  const lasts = jobs.filter((job, i) => jobs[i + 1] !== job + 1);
  return firsts.map((first, i) => (first === lasts[i] ? first : `${first}-${lasts[i]}`)).join();
}

const lines = (...texts: string[]) => `${texts.join("\n")}\n`;
const runLine = ({ program, threads, folder }: Submission, job: string, ...flags: string[]) =>
  `exec ${[...program, "job", "--threads", String(threads), ...flags, folder].map(shellWord).join(" ")} "${job}"`;
const allJobs = ({ jobCount }: Submission) => Array.from({ length: jobCount }, (_, job) => job);

type Dialect = {
  submitFile: string;
  jobScript?: string;
  /** What the scheduler has no way to take as text in a path. */
  unquotable: RegExp;
  /** The submit file comes last. */
  scripts(submission: Submission): Script[];
  submitWords(jobs?: readonly number[]): string[];
  /** What the directives lack. */
  cautions?(directives: readonly string[]): string[];
};

const slurm: Dialect = {
  submitFile: "search.sbatch",
  // With a backslash anywhere in a log's path, Slurm stops filling in the job's number.
  unquotable: /[\\\p{Cc}]/u,
  scripts(submission) {
    const { folder, threads, memoryMegabytes, directives } = submission;
    const logs = join(folder, LOG_FOLDER).replaceAll("%", "%%").replaceAll('"', '\\"');
    const options = [
      "--job-name=flyby",
      `--array=${jobRanges(allJobs(submission))}`,
      `--cpus-per-task=${threads}`,
      `--mem=${memoryMegabytes}M`,
      `--output="${logs}/%a.log"`,
      "--open-mode=append",
      ...directives,
    ];
    const text = lines(
      "#!/bin/sh",
      ...options.map((option) => `#SBATCH ${option}`),
      runLine(submission, "$SLURM_ARRAY_TASK_ID"),
    );
    return [{ name: this.submitFile, text }];
  },
  submitWords: (jobs) => ["sbatch", ...(jobs ? [`--array=${jobRanges(jobs)}`] : [])],
};

const htcondor: Dialect = {
  submitFile: "search.sub",
  jobScript: "job.sh",
  // HTCondor fills in $$(…) when it matches a job, after every escape is gone.
  unquotable: /\$\$\(|\p{Cc}/u,
  scripts(submission) {
    const { threads, memoryMegabytes, directives } = submission;
    const folder = submission.folder.replaceAll("$", () => "$(DOLLAR)");
    const { common, ofJobs, mostBytes } = submission.transfer();
    const sent = { ...submission, program: [`./${SENT.node}`, "flyby/dist/main/cli.js"], folder: "." };
    const script = lines(
      "#!/bin/sh",
      "# On a node that shares no file system with the plan, HTCondor has put all that the job needs in this folder.",
      `if [ -f ${SENT.program} ] && [ -f plan.json ]; then`,
      `  mkdir -p ${PART_FOLDER} && tar -xf ${SENT.program} && chmod +x ${SENT.node} || exit 1`,
      `  ${runLine(sent, "$1", "--transferred")}`,
      "fi",
      runLine(submission, "$1"),
    );
    const text = lines(
      "universe = vanilla",
      `initialdir = ${folder}/`,
      `executable = ${folder}/${this.jobScript}`,
      "arguments = $(job)",
      "should_transfer_files = IF_NEEDED",
      "when_to_transfer_output = ON_EXIT",
      `transfer_input_files = ${common.join()},$(strain.$(job))`,
      // A folder, since HTCondor holds a failed job whose output file is missing, and `merge` says better what is wrong.
      `transfer_output_files = ${PART_FOLDER}`,
      `request_cpus = ${threads}`,
      `request_memory = ${memoryMegabytes}MB`,
      `request_disk = ${Math.ceil(mostBytes / 1e6 + submission.partMegabytes)}MB`,
      `output = ${LOG_FOLDER}/$(job).out`,
      `error = ${LOG_FOLDER}/$(job).log`,
      `log = ${LOG_FOLDER}/events.log`,
      ...directives,
      // With a dot in their names, condor_submit does not warn of those that a resubmission leaves unused.
      ...ofJobs.map((names, job) => `strain.${job} = ${names.join()}`),
      "if ! defined jobs",
      `  jobs = ${allJobs(submission).join()}`,
      "endif",
      "queue job in $(jobs)",
    );
    return [
      { name: this.jobScript!, text: script, isExecutable: true },
      { name: this.submitFile, text },
    ];
  },
  submitWords: (jobs) => ["condor_submit", ...(jobs ? [`jobs=${jobs.join()}`] : [])],
  cautions: (directives) =>
    directives.some((line) => /^\s*(accounting_group|(\+|MY\.)AccountingGroup)\s*=\s*\S/i.test(line))
      ? []
      : [
          "The jobs have no accounting group, and the LIGO, Virgo and KAGRA pools refuse such jobs. " +
            'For those, plan again with --directive "accounting_group = YOUR.TAG".',
        ],
};

const DIALECTS: Record<Scheduler, Dialect> = { slurm, htcondor };

export function checkFolderName(scheduler: Scheduler, folder: string): void {
  const [found] = DIALECTS[scheduler].unquotable.exec(folder) ?? [];
  if (found === undefined) return;
  const what = /\p{Cc}/u.test(found) ? "a control character" : found;
  throw new InputError(`${folder}: ${scheduler} cannot take a path with ${what} in it. Choose another folder.`);
}

/** In the order to write them. */
export function scriptsOf(scheduler: Scheduler, submission: Submission): Script[] {
  return DIALECTS[scheduler].scripts(submission);
}

export function cautionsOn(scheduler: Scheduler, directives: readonly string[]): string[] {
  return DIALECTS[scheduler].cautions?.(directives) ?? [];
}

/** The files that `scriptsOf` gives. */
export function scriptNamesOf(scheduler: Scheduler): string[] {
  const { submitFile, jobScript } = DIALECTS[scheduler];
  return jobScript ? [jobScript, submitFile] : [submitFile];
}

export function submitFileOf(scheduler: Scheduler, folder: string): string {
  return join(folder, DIALECTS[scheduler].submitFile);
}

/** For a shell, in any folder. Without `jobs`, it submits all. */
export function submitCommand(scheduler: Scheduler, folder: string, jobs?: readonly number[]): string {
  return [...DIALECTS[scheduler].submitWords(jobs), submitFileOf(scheduler, folder)].map(shellWord).join(" ");
}
