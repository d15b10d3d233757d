-- JSON: what a look at the source's samples showed. NULL if there was none.
ALTER TABLE sources ADD COLUMN survey TEXT;

-- A run's own copy, so that a later look cannot change its chunks or its band.
CREATE TABLE run_surveys (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  source_id INTEGER NOT NULL REFERENCES sources,
  survey TEXT NOT NULL,
  PRIMARY KEY (run_id, source_id)
) STRICT;
