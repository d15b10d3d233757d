-- What a trigger ranks by under the model. Without a model that is its statistic.
ALTER TABLE scores ADD COLUMN rank REAL NOT NULL DEFAULT 0;

-- The rules of format 10, for the scores that it kept.
UPDATE scores SET rank = (
  SELECT IIF(settings ->> 'engine' = 'template', statistic + MIN(0, logit) - LN(1 + EXP(-ABS(logit))), logit)
  FROM triggers JOIN runs ON runs.id = run_id WHERE triggers.id = trigger_id
);
