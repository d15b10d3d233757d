-- One network's coincidences across chunks, as a weighted sample. Blobs are little-endian.
CREATE TABLE deep_backgrounds (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  network TEXT NOT NULL,
  seconds REAL NOT NULL,
  -- From here up the sample is complete.
  least_statistic REAL NOT NULL,
  -- float64, float32, and float64 for one detector after another.
  statistics BLOB NOT NULL,
  weights BLOB NOT NULL,
  gps BLOB NOT NULL,
  UNIQUE (run_id, network)
) STRICT;
