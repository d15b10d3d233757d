-- A candidate keeps its latest follow-up with each waveform model. Those made so far used the 1.5PN one.
CREATE TABLE followups_by_waveform (
  trigger_id INTEGER NOT NULL REFERENCES triggers ON DELETE CASCADE,
  waveform TEXT NOT NULL,
  -- A result of an older version of the prior or the method is still exported, and is made again on request.
  method_version INTEGER NOT NULL,
  -- JSON: Bayes factors, marginals, waveforms and posterior samples.
  result TEXT NOT NULL,
  UNIQUE (trigger_id, waveform)
) STRICT;

INSERT INTO followups_by_waveform SELECT trigger_id, 'pn', method_version, result FROM followups;
DROP TABLE followups;
ALTER TABLE followups_by_waveform RENAME TO followups;
