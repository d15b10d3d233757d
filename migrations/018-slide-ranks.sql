-- One network's slides by rising rank, as `triggers` and `scores` give them, for a long run to open quickly.
-- The SQL triggers below drop a copy as soon as it could be out of date. Blobs are little-endian.
CREATE TABLE slide_ranks (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  network TEXT NOT NULL,
  -- NULL for the statistic.
  model_id INTEGER REFERENCES models ON DELETE CASCADE,
  -- float64, uint32, and float64 for one detector after another, or NULL.
  ranks BLOB NOT NULL,
  chunk_indexes BLOB NOT NULL,
  gps BLOB
) STRICT;

CREATE TRIGGER slide_added AFTER INSERT ON triggers WHEN NEW.kind = 'background'
BEGIN DELETE FROM slide_ranks WHERE run_id = NEW.run_id; END;

CREATE TRIGGER slide_changed AFTER UPDATE ON triggers WHEN 'background' IN (OLD.kind, NEW.kind)
BEGIN DELETE FROM slide_ranks WHERE run_id IN (OLD.run_id, NEW.run_id); END;

CREATE TRIGGER slide_deleted AFTER DELETE ON triggers WHEN OLD.kind = 'background'
BEGIN DELETE FROM slide_ranks WHERE run_id = OLD.run_id; END;

CREATE TRIGGER slide_scored AFTER INSERT ON scores
BEGIN
  DELETE FROM slide_ranks WHERE model_id = NEW.model_id
    AND run_id = (SELECT run_id FROM triggers WHERE id = NEW.trigger_id AND kind = 'background');
END;

CREATE TRIGGER slide_rescored AFTER UPDATE ON scores
BEGIN
  DELETE FROM slide_ranks WHERE model_id = OLD.model_id
    AND run_id = (SELECT run_id FROM triggers WHERE id = OLD.trigger_id AND kind = 'background');
END;

CREATE TRIGGER slide_unscored AFTER DELETE ON scores
BEGIN
  DELETE FROM slide_ranks WHERE model_id = OLD.model_id
    AND run_id = (SELECT run_id FROM triggers WHERE id = OLD.trigger_id AND kind = 'background');
END;
