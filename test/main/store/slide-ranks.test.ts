import { join } from "node:path";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { keepSlideRanks, slideRanks } from "../../../main/store/slide-ranks.ts";
import { openWorkspace, type Workspace } from "../../../main/store/workspace.ts";
import { flybyJson } from "../../support/flyby-process.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();
const RUN = { correlation: 1, template: 2 };
let path: string;

beforeAll(async () => {
  const [strain, words] = [scratch(), (text: string) => text.split(" ")];
  path = join(scratch(), "w.flyby");
  await flybyJson(...words("simulate --seconds 200 --rate 1024 --detectors H1,L1 --per-hour flyby=100"), strain);
  for (const engine of Object.keys(RUN))
    await flybyJson(...words(`search --engine ${engine} --slides 100 --threads 1 --workspace`), path, strain);
}, 120_000);

/** Nothing that a test does to it is kept. */
function workspace(): Workspace {
  const db = openWorkspace(path).exec("BEGIN");
  onTestFinished(() => void db.exec("ROLLBACK").close());
  return db;
}

const backgroundsOf = (db: Workspace) => [
  slideRanks(db, RUN.correlation, "H1L1", 1),
  slideRanks(db, RUN.correlation, "H1L1", null),
  slideRanks(db, RUN.correlation, "H1L1", null, true),
  slideRanks(db, RUN.template, "H1L1", null, true),
];

function keepAll(db: Workspace): void {
  for (const runId of Object.values(RUN)) keepSlideRanks(db, runId, 0);
}

const copyCount = (db: Workspace) => db.prepare("SELECT COUNT(*) FROM slide_ranks").pluck().get();

it("copies a run's slides once, and reads from the copy what the rows give", () => {
  const db = workspace();
  const fromRows = backgroundsOf(db);
  expect(copyCount(db)).toBe(0);
  expect(Math.min(...fromRows.map(({ ranks }) => ranks.length))).toBeGreaterThan(5);
  keepAll(db);
  keepAll(db);
  expect(copyCount(db)).toBe(3);
  expect(backgroundsOf(db)).toEqual(fromRows);
  db.exec("UPDATE slide_ranks SET ranks = ZEROBLOB(LENGTH(ranks))");
  expect(backgroundsOf(db).map(({ ranks }) => ranks.every((rank) => rank === 0))).toEqual([true, true, false, true]);
});

const slideOf = (runId: number) => `(SELECT MIN(id) FROM triggers WHERE run_id = ${runId} AND kind = 'background')`;
const COLUMNS = "run_id, chunk_index, network, kind, shift, gps, statistic, correlations, flags";

it.each([
  `UPDATE triggers SET statistic = 99 WHERE id = ${slideOf(RUN.template)}`,
  `DELETE FROM triggers WHERE id = ${slideOf(RUN.correlation)}`,
  `INSERT INTO triggers (${COLUMNS}) SELECT ${COLUMNS} FROM triggers WHERE id = ${slideOf(RUN.template)}`,
  `UPDATE scores SET rank = 99 WHERE trigger_id = ${slideOf(RUN.correlation)}`,
  `DELETE FROM scores WHERE trigger_id = ${slideOf(RUN.correlation)}`,
  `INSERT OR REPLACE INTO scores VALUES (${slideOf(RUN.correlation)}, 1, 99, 99)`,
  "UPDATE slide_ranks SET ranks = SUBSTR(ranks, 9)",
])("never gives a copy that is out of date or cut short, after %s", (change) => {
  const db = workspace();
  keepAll(db);
  const found = backgroundsOf(db.exec(change));
  expect(found).toEqual(backgroundsOf(db.exec("DELETE FROM slide_ranks")));
});

it("keeps its copies while the zero lag and injections change, and drops them with their run", () => {
  const db = workspace();
  keepAll(db);
  db.exec(
    "UPDATE triggers SET kind = 'injection' WHERE kind = 'zeroLag'; DELETE FROM triggers WHERE kind = 'injection'",
  );
  expect(copyCount(db)).toBe(3);
  db.exec(`DELETE FROM runs WHERE id = ${RUN.correlation}`);
  expect(copyCount(db)).toBe(1);
});
