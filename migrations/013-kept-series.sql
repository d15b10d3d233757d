-- JSON: what the engine measured of the noise that the peaks stood in.
ALTER TABLE chunk_rings ADD COLUMN noise TEXT;

-- What an engine keeps of one detector in one chunk, to pair it with other chunks when the run ends.
CREATE TABLE kept_series (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  -- The chunk's.
  first_window INTEGER NOT NULL,
  detector TEXT NOT NULL,
  -- JSON, which only the engine reads.
  detail TEXT NOT NULL,
  -- Little-endian int16.
  samples BLOB NOT NULL
) STRICT;
CREATE INDEX kept_series_by_chunk ON kept_series (run_id, first_window);
