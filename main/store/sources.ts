import type { Skipped } from "../../core/search/coincidence.ts";
import type { StrainFile } from "../formats/strain-files.ts";
import type { FlagFailure } from "../formats/strain-source.ts";
import { inTransaction, type Workspace } from "./workspace.ts";

export type StoredSource = StrainFile & { id: number; flaws: Skipped[] };

const COLUMNS = `id, path, channel, format, detector, start_gps AS startGps, end_gps AS endGps, rate_hz AS rateHz,
  simulation, bytes, modified_ms AS modifiedMs, flaws`;

function selectSources(db: Workspace, survey: string, condition: string, values = {}): StoredSource[] {
  type Row = Omit<StoredSource, "failures" | "flaws" | "survey"> & { flaws: string; survey: string | null };
  const failures = db.prepare<[number], FlagFailure>(
    "SELECT flag, start_gps AS startGps, end_gps AS endGps FROM segments WHERE source_id = ? ORDER BY rowid",
  );
  return db
    .prepare<[object], Row>(
      `SELECT ${COLUMNS}, ${survey} AS survey FROM sources WHERE ${condition} ORDER BY start_gps, detector, path`,
    )
    .all(values)
    .map(({ survey: json, ...row }) => ({
      ...row,
      ...(json && { survey: JSON.parse(json) }),
      flaws: JSON.parse(row.flaws),
      failures: failures.all(row.id),
    }));
}

export function listedSources(db: Workspace): StoredSource[] {
  return selectSources(db, "survey", "is_listed");
}

/** With the surveys that the run began with. */
export function sourcesOfRun(db: Workspace, runId: number): StoredSource[] {
  const survey = "(SELECT survey FROM run_surveys WHERE run_id = @runId AND source_id = sources.id)";
  return selectSources(db, survey, "id IN (SELECT source_id FROM run_sources WHERE run_id = @runId)", { runId });
}

/** Call it once the run has its sources, with the files that it was planned from. */
export function addRunSurveys(db: Workspace, runId: number, files: readonly StrainFile[]): void {
  const insert = db.prepare(
    `INSERT OR IGNORE INTO run_surveys SELECT @runId, id, @survey FROM sources
     WHERE (path, channel, bytes, modified_ms, detector, start_gps, rate_hz)
       = (@path, @channel, @bytes, @modifiedMs, @detector, @startGps, @rateHz)`,
  );
  for (const file of files) if (file.survey) insert.run({ ...file, runId, survey: JSON.stringify(file.survey) });
}

/** Whether any survey of the run kept a spectrum, which it does only with something to show. */
export function hasSurveyFindings(db: Workspace, runId: number): boolean {
  const shown = db.prepare(
    `SELECT 1 FROM run_surveys WHERE run_id = ?
       AND (survey ->> '$.verdict.spectrum' IS NOT NULL OR json_array_length(survey, '$.copies') > 0)`,
  );
  return shown.get(runId) !== undefined;
}

/** Lists the files, each in place of any earlier state of itself, and gives their ids. */
export function addSources(db: Workspace, files: readonly (StrainFile & { flaws?: Skipped[] })[]): number[] {
  const unlist = db.prepare("UPDATE sources SET is_listed = 0 WHERE path = @path AND channel = @channel");
  const upsert = db
    .prepare(
      `INSERT INTO sources (path, channel, format, detector, start_gps, end_gps, rate_hz, simulation, bytes, modified_ms, flaws, survey)
       VALUES (@path, @channel, @format, @detector, @startGps, @endGps, @rateHz, @simulation, @bytes, @modifiedMs, COALESCE(@flaws, '[]'), @survey)
       ON CONFLICT DO UPDATE SET is_listed = 1, flaws = COALESCE(@flaws, flaws), survey = COALESCE(@survey, survey) RETURNING id`,
    )
    .pluck();
  const clearFailures = db.prepare("DELETE FROM segments WHERE source_id = ?");
  const addFailure = db.prepare("INSERT INTO segments VALUES (?, ?, ?, ?)");
  return inTransaction(db, () => {
    // All before any is listed: a frame file with a gap has several sources of one channel.
    for (const file of files) unlist.run(file);
    return files.map((file) => {
      const [flaws, survey] = [file.flaws, file.survey].map((value) => (value ? JSON.stringify(value) : null));
      const id = upsert.get({ ...file, flaws, survey }) as number;
      clearFailures.run(id);
      for (const { flag, startGps, endGps } of file.failures) addFailure.run(id, flag, startGps, endGps);
      return id;
    });
  });
}

export function unlistSource(db: Workspace, id: number): void {
  db.prepare("UPDATE sources SET is_listed = 0 WHERE id = ?").run(id);
}
