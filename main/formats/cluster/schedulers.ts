import { join } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { shellWord } from "../shell-word.ts";

export const SCHEDULERS = ["slurm", "htcondor"] as const;
export type Scheduler = (typeof SCHEDULERS)[number];

/** Slurm's own limit on an array, unless a cluster raises it. */
export const MOST_JOBS = 1000;
export const LOG_FOLDER = "logs";

/** Jobs count from 0. `command` is the words that run one, but for its number. `directives` are the user's own lines. */
export type Submission = {
  folder: string;
  jobCount: number;
  threads: number;
  memoryMegabytes: number;
  command: readonly string[];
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
const runLine = ({ command }: Submission, job: string) => `exec ${command.map(shellWord).join(" ")} "${job}"`;
const allJobs = ({ jobCount }: Submission) => Array.from({ length: jobCount }, (_, job) => job);

type Dialect = {
  submitFile: string;
  /** What the scheduler has no way to take as text in a path. */
  unquotable: RegExp;
  /** The submit file comes last. */
  scripts(submission: Submission): Script[];
  submitWords(jobs?: readonly number[]): string[];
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
  // HTCondor fills in $$(…) when it matches a job, after every escape is gone.
  unquotable: /\$\$\(|\p{Cc}/u,
  scripts(submission) {
    const { threads, memoryMegabytes, directives } = submission;
    const folder = submission.folder.replaceAll("$", () => "$(DOLLAR)");
    const text = lines(
      "universe = vanilla",
      `initialdir = ${folder}/`,
      `executable = ${folder}/job.sh`,
      "arguments = $(job)",
      "should_transfer_files = NO",
      "transfer_executable = false",
      `request_cpus = ${threads}`,
      `request_memory = ${memoryMegabytes}MB`,
      `output = ${LOG_FOLDER}/$(job).out`,
      `error = ${LOG_FOLDER}/$(job).log`,
      `log = ${LOG_FOLDER}/events.log`,
      ...directives,
      "if ! defined jobs",
      `  jobs = ${allJobs(submission).join()}`,
      "endif",
      "queue job in $(jobs)",
    );
    return [
      { name: "job.sh", text: lines("#!/bin/sh", runLine(submission, "$1")), isExecutable: true },
      { name: this.submitFile, text },
    ];
  },
  submitWords: (jobs) => ["condor_submit", ...(jobs ? [`jobs=${jobs.join()}`] : [])],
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

export function submitFileOf(scheduler: Scheduler, folder: string): string {
  return join(folder, DIALECTS[scheduler].submitFile);
}

/** For a shell, in any folder. Without `jobs`, it submits all. */
export function submitCommand(scheduler: Scheduler, folder: string, jobs?: readonly number[]): string {
  return [...DIALECTS[scheduler].submitWords(jobs), submitFileOf(scheduler, folder)].map(shellWord).join(" ");
}
