-- Each time that a run's own rank was learned anew from the labels. The last can be dropped, which deletes it.
CREATE TABLE relearned_ranks (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  -- JSON: what puts the earlier rank back.
  previous TEXT NOT NULL,
  labels INTEGER NOT NULL,
  -- JSON: the new rank against the earlier one, or null.
  verdict TEXT NOT NULL
) STRICT;
