-- Version 5: revisions that an earlier edition of the checks verified are checked again. The revisions themselves do
-- not change. A row stays while its revision waits to be checked, or if it fails.

CREATE TABLE rechecks (
  job      INTEGER NOT NULL REFERENCES jobs,
  revision INTEGER NOT NULL,
  failures TEXT,                    -- JSON: the name and detail of each check that it fails. Null while it waits.
  PRIMARY KEY (job, revision)
) WITHOUT ROWID;

INSERT INTO rechecks (job, revision) SELECT job, number FROM revisions WHERE verified;
