-- Version 2: stages and lots, set-ups, inspections across jobs, the cutter crib and what machines have shown.

ALTER TABLE inspections ADD stage TEXT NOT NULL DEFAULT '';  -- soft, hard, lapped, or empty if it was not said
ALTER TABLE inspections ADD lot   TEXT NOT NULL DEFAULT '';

-- A fourth ledger.
CREATE TABLE set_ups (
  job          INTEGER NOT NULL REFERENCES jobs,
  number       INTEGER NOT NULL,
  revision     INTEGER NOT NULL,
  created_at   TEXT NOT NULL,
  author       TEXT NOT NULL,
  cut          TEXT NOT NULL,       -- the job's table for it, such as pinion.concave
  machine_name TEXT NOT NULL,
  as_set       TEXT NOT NULL,       -- JSON: the values that were not the sheet's
  first_part   TEXT NOT NULL,       -- JSON: its chordal thickness and whole depth, and the sheet's
  note         TEXT NOT NULL,
  digest       TEXT NOT NULL,
  UNIQUE (job, number),
  FOREIGN KEY (job, revision) REFERENCES revisions (job, number) DEFERRABLE INITIALLY DEFERRED
);
CREATE TRIGGER set_ups_stay BEFORE DELETE ON set_ups
  BEGIN SELECT RAISE(ABORT, 'set-ups never change'); END;
CREATE TRIGGER set_ups_hold BEFORE UPDATE ON set_ups
  BEGIN SELECT RAISE(ABORT, 'set-ups never change'); END;

-- The catalogue. `last_inspection` is now failed if that of either member is.

ALTER TABLE listings ADD last_pinion TEXT NOT NULL DEFAULT '';
ALTER TABLE listings ADD last_gear   TEXT NOT NULL DEFAULT '';
ALTER TABLE listed_cutters ADD cutter_key TEXT NOT NULL DEFAULT '';  -- the crib's name for it
CREATE INDEX by_cutter_key ON listed_cutters (cutter_key);

CREATE TABLE listed_inspections (
  id          INTEGER PRIMARY KEY,
  job         INTEGER NOT NULL REFERENCES jobs,
  number      INTEGER NOT NULL,
  created_at  TEXT NOT NULL,
  member      TEXT NOT NULL,
  passed      INTEGER NOT NULL,
  stage       TEXT NOT NULL,
  lot         TEXT NOT NULL,
  machine_key TEXT NOT NULL,
  lot_key     TEXT NOT NULL,
  serial_key  TEXT NOT NULL,
  brief       TEXT NOT NULL,        -- JSON: the checks and worst nodes, out of the long result
  UNIQUE (job, number)
);
CREATE INDEX inspections_by_date    ON listed_inspections (created_at);
CREATE INDEX inspections_by_kind    ON listed_inspections (member, passed, stage, created_at);
CREATE INDEX inspections_by_machine ON listed_inspections (machine_key, member, passed, stage, created_at);
CREATE INDEX inspections_by_lot     ON listed_inspections (lot_key, created_at);
CREATE INDEX inspections_by_serial  ON listed_inspections (serial_key, created_at);
CREATE INDEX inspections_by_job     ON listed_inspections (job, member, number);

-- What an inspection says of its machine. It only saves time, and is made again where it is missing.
CREATE TABLE evidence (
  job      INTEGER NOT NULL,
  number   INTEGER NOT NULL,
  evidence TEXT NOT NULL,
  PRIMARY KEY (job, number)
);

CREATE TABLE standing_errors (
  machine_key TEXT PRIMARY KEY,
  error       TEXT NOT NULL,        -- JSON
  changed_at  TEXT NOT NULL,
  author      TEXT NOT NULL
);

CREATE TABLE cutters (
  name_key   TEXT PRIMARY KEY,
  name       TEXT NOT NULL,
  cutter     TEXT NOT NULL,         -- JSON, as `cradle cutter list` gives it
  changed_at TEXT NOT NULL,
  author     TEXT NOT NULL
);

CREATE TABLE shop (
  item  TEXT PRIMARY KEY,           -- name
  value TEXT NOT NULL
);

CREATE VIEW part_list AS
  SELECT i.*, l.stage, l.lot
  FROM inspection_list i JOIN listed_inspections l ON l.job = i.job AND l.number = i.inspection;

CREATE VIEW set_up_list AS
  SELECT job, number AS set_up, revision, created_at, author, cut, machine_name AS machine, as_set,
         json_extract(first_part, '$.thickness') AS thickness, json_extract(first_part, '$.depth') AS depth, note
  FROM set_ups;

CREATE VIEW cutter_list AS
  SELECT name, json_extract(cutter, '$.diameter') AS diameter, json_extract(cutter, '$.point_width') AS point_width,
         json_extract(cutter, '$.outside_blade_angle') AS outside_blade_angle,
         json_extract(cutter, '$.inside_blade_angle') AS inside_blade_angle,
         json_extract(cutter, '$.edge_radius') AS edge_radius, json_extract(cutter, '$.hand') AS hand
  FROM cutters;
