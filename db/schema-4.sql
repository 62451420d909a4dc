-- Version 4: machines with an identity and periods, which dials cut each part, voided inspections, and what each
-- sheet needs in order to be current. A moment is a time to the microsecond, as 2026-01-31T08:15:00.123456Z.

ALTER TABLE revisions   ADD uses    TEXT NOT NULL DEFAULT '';  -- JSON: its machines' identities, and its evidence
ALTER TABLE inspections ADD history TEXT NOT NULL DEFAULT '';  -- JSON: on which machine and when the part was cut
ALTER TABLE set_ups     ADD history TEXT NOT NULL DEFAULT '';  -- JSON: the same for the set-up

-- A fifth ledger: what was said later of an inspection.
CREATE TABLE amendments (
  job        INTEGER NOT NULL REFERENCES jobs,
  number     INTEGER NOT NULL,
  revision   INTEGER NOT NULL,      -- that the part was cut to
  created_at TEXT NOT NULL,
  author     TEXT NOT NULL,
  inspection INTEGER NOT NULL,
  action     TEXT NOT NULL,         -- void, or cut-to where the user has named the dials
  reason     TEXT NOT NULL,
  history    TEXT NOT NULL,         -- JSON, for cut-to: it replaces the inspection's, and has the dials
  digest     TEXT NOT NULL,
  UNIQUE (job, number),
  FOREIGN KEY (job, revision) REFERENCES revisions (job, number) DEFERRABLE INITIALLY DEFERRED,
  FOREIGN KEY (job, inspection) REFERENCES inspections (job, number) DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX amendments_by_inspection ON amendments (job, inspection, action, number);
CREATE TRIGGER amendments_stay BEFORE DELETE ON amendments
  BEGIN SELECT RAISE(ABORT, 'amendments never change'); END;
CREATE TRIGGER amendments_hold BEFORE UPDATE ON amendments
  BEGIN SELECT RAISE(ABORT, 'amendments never change'); END;

-- Machines. The program fills these from the two old tables, and then drops those.

ALTER TABLE machines RENAME TO machines_by_name;

CREATE TABLE machines (
  id           TEXT PRIMARY KEY,    -- never used again, and not the same in another shop
  name         TEXT NOT NULL,
  name_key     TEXT NOT NULL,
  model_key    TEXT NOT NULL,       -- the same for 116 and Gleason No. 116
  machine_text TEXT NOT NULL,
  is_stored    INTEGER NOT NULL,    -- 0 for a built-in machine or a machine file that a job has used
  changed_at   TEXT NOT NULL,
  author       TEXT NOT NULL,
  removed_at   TEXT NOT NULL        -- a moment, or empty
);
CREATE UNIQUE INDEX machines_by_name_key ON machines (name_key) WHERE removed_at = '';

-- Every name and description that a stored machine has had.
CREATE TABLE machine_versions (
  machine      TEXT NOT NULL REFERENCES machines,
  number       INTEGER NOT NULL,
  name         TEXT NOT NULL,
  model_key    TEXT NOT NULL,
  machine_text TEXT NOT NULL,
  changed_at   TEXT NOT NULL,
  author       TEXT NOT NULL,
  PRIMARY KEY (machine, number)
);

CREATE TABLE machine_periods (
  machine        TEXT NOT NULL REFERENCES machines,
  number         INTEGER NOT NULL,
  since          TEXT NOT NULL,     -- a moment, or empty. Parts from before it no longer count.
  recorded_at    TEXT NOT NULL,     -- a moment, or empty for the first. Sheets from before it are out of date.
  reason         TEXT NOT NULL,
  author         TEXT NOT NULL,
  error          TEXT NOT NULL,     -- JSON: the standing error that is in force, or empty
  error_saved_at TEXT NOT NULL,
  PRIMARY KEY (machine, number)
);

-- Which of the shop's machines a job means by another shop's identity, or by a bare name from before version 4.
CREATE TABLE job_machines (
  job     INTEGER NOT NULL REFERENCES jobs,
  theirs  TEXT NOT NULL,
  machine TEXT NOT NULL REFERENCES machines,
  is_same INTEGER NOT NULL,         -- 0 where it only takes the same sheets, as any built-in machine does
  PRIMARY KEY (job, theirs)
);

-- The crib's cutters that have been replaced or removed.
CREATE TABLE changed_cutters (name_key TEXT PRIMARY KEY);

-- The catalogue. `machine_key` of an inspection is now its machine's identity, where it is one of the shop's.

ALTER TABLE listed_inspections ADD scan_sha256 TEXT NOT NULL DEFAULT '';
ALTER TABLE listed_inspections ADD mark        TEXT NOT NULL DEFAULT '';  -- by which a job's records name it
ALTER TABLE listed_inspections ADD cut_to      INTEGER NOT NULL DEFAULT 0;
ALTER TABLE listed_inspections ADD cut_at      TEXT NOT NULL DEFAULT '';
ALTER TABLE listed_inspections ADD history     TEXT NOT NULL DEFAULT '';  -- as last amended
ALTER TABLE listed_inspections ADD voided      TEXT NOT NULL DEFAULT '';  -- the reason
CREATE INDEX inspections_by_part ON listed_inspections (job, serial_key, number);
CREATE INDEX inspections_by_scan ON listed_inspections (job, scan_sha256, number);
CREATE INDEX inspections_voided  ON listed_inspections (mark) WHERE voided != '';

-- What the sheet to cut of each job in use relies on: its machines' periods, change gears, cutters and inspections.
CREATE TABLE listed_needs (
  need TEXT NOT NULL,
  job  INTEGER NOT NULL REFERENCES jobs,
  PRIMARY KEY (need, job)
) WITHOUT ROWID;
CREATE INDEX needs_by_job ON listed_needs (job);

CREATE VIEW void_list AS
  SELECT job, inspection, created_at, author, reason FROM amendments WHERE action = 'void';

-- `shop` gains the items id, and changes, which counts what may put a sheet out of date.
