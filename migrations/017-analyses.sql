-- The cheap test of a fly-by against a merger and against glitches, for a candidate or an injection's trigger.
CREATE TABLE merger_tests (
  trigger_id INTEGER PRIMARY KEY REFERENCES triggers ON DELETE CASCADE,
  -- JSON: Bayes factors, SNRs and the best merger; null where the strain allowed no test.
  result TEXT NOT NULL
) STRICT;

-- Runs of several engines on the same data, read as one. The answer is never stored: labels change it.
CREATE TABLE analyses (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  -- Its files, settings and vetoes are the analysis's.
  first_run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  injection_count INTEGER NOT NULL,
  -- Whether its other runs must be new too.
  is_fresh INTEGER NOT NULL,
  -- JSON: the arguments of the command that repeats it.
  arguments TEXT NOT NULL,
  is_finished INTEGER NOT NULL DEFAULT 0,
  -- Why it last failed.
  error TEXT,
  -- Why it has no volume set.
  no_injections TEXT,
  created_at TEXT NOT NULL,
  -- Rises each time that one is asked for: the highest is the latest.
  turn INTEGER NOT NULL
) STRICT;

CREATE TABLE analysis_runs (
  analysis_id INTEGER NOT NULL REFERENCES analyses ON DELETE CASCADE,
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  injection_set_id INTEGER REFERENCES injection_sets ON DELETE SET NULL,
  PRIMARY KEY (analysis_id, run_id)
) STRICT;
