-- Version 1. A released script never changes; the next version is schema-2.sql.
-- Times are UTC, as 2026-01-31T08:15:00Z. Lengths are millimetres and angles degrees.

CREATE TABLE jobs (
  id  INTEGER PRIMARY KEY,
  uid TEXT NOT NULL UNIQUE          -- the same in every database that the job is imported into
);

-- The three ledgers: a job's history, which only grows. `digest` is the SHA-256 of the rest of the row.

CREATE TABLE revisions (
  job             INTEGER NOT NULL REFERENCES jobs,
  number          INTEGER NOT NULL,
  created_at      TEXT NOT NULL,
  author          TEXT NOT NULL,
  reason          TEXT NOT NULL,
  program_version TEXT NOT NULL,
  verified        INTEGER NOT NULL,
  inspection      INTEGER,          -- the inspection that this revision corrects
  machine_name    TEXT NOT NULL,
  digest          TEXT NOT NULL,
  facts           TEXT NOT NULL,    -- JSON: what the job is found by
  job_text        TEXT NOT NULL,    -- as typed
  pinned_text     TEXT NOT NULL,    -- the job with every calculated setting given
  machine_text    TEXT NOT NULL,
  summary         TEXT NOT NULL,    -- JSON, as `cradle summary` gives it
  summary_sheet   BLOB NOT NULL,    -- sheets are JSON, packed with zlib
  blank_sheet     BLOB NOT NULL,
  UNIQUE (job, number),
  FOREIGN KEY (job, inspection) REFERENCES inspections (job, number) DEFERRABLE INITIALLY DEFERRED
);

CREATE TABLE inspections (
  job              INTEGER NOT NULL REFERENCES jobs,
  number           INTEGER NOT NULL,
  revision         INTEGER NOT NULL,
  created_at       TEXT NOT NULL,
  author           TEXT NOT NULL,
  program_version  TEXT NOT NULL,
  member           TEXT NOT NULL,
  serial           TEXT NOT NULL,
  machine_name     TEXT NOT NULL,
  scan_name        TEXT NOT NULL,
  scan_sha256      TEXT NOT NULL,
  passed           INTEGER NOT NULL,
  digest           TEXT NOT NULL,
  measures         TEXT NOT NULL,   -- JSON: the figures of the trend
  corrected_text   TEXT NOT NULL,   -- the job with the proposed correction, or empty
  result           TEXT NOT NULL,   -- JSON, as `cradle compare` gives it, with the grids
  sheet            BLOB NOT NULL,
  correction_sheet BLOB NOT NULL,
  UNIQUE (job, number),
  FOREIGN KEY (job, revision) REFERENCES revisions (job, number) DEFERRABLE INITIALLY DEFERRED
);

CREATE TABLE events (
  job        INTEGER NOT NULL REFERENCES jobs,
  number     INTEGER NOT NULL,
  revision   INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  author     TEXT NOT NULL,
  action     TEXT NOT NULL,         -- release, archive or restore
  digest     TEXT NOT NULL,
  UNIQUE (job, number),
  FOREIGN KEY (job, revision) REFERENCES revisions (job, number) DEFERRABLE INITIALLY DEFERRED
);

CREATE TRIGGER jobs_stay BEFORE DELETE ON jobs
  BEGIN SELECT RAISE(ABORT, 'jobs are archived, never deleted'); END;
CREATE TRIGGER revisions_stay BEFORE DELETE ON revisions
  BEGIN SELECT RAISE(ABORT, 'revisions never change'); END;
CREATE TRIGGER revisions_hold BEFORE UPDATE ON revisions
  BEGIN SELECT RAISE(ABORT, 'revisions never change'); END;
CREATE TRIGGER inspections_stay BEFORE DELETE ON inspections
  BEGIN SELECT RAISE(ABORT, 'inspections never change'); END;
CREATE TRIGGER inspections_hold BEFORE UPDATE ON inspections
  BEGIN SELECT RAISE(ABORT, 'inspections never change'); END;
CREATE TRIGGER events_stay BEFORE DELETE ON events
  BEGIN SELECT RAISE(ABORT, 'events never change'); END;
CREATE TRIGGER events_hold BEFORE UPDATE ON events
  BEGIN SELECT RAISE(ABORT, 'events never change'); END;

-- The catalogue: each job as it stands, derived from the ledgers so that queries need not read them.

CREATE TABLE listings (
  id                INTEGER PRIMARY KEY REFERENCES jobs,
  revision          INTEGER NOT NULL,
  released_revision INTEGER,
  status            TEXT NOT NULL,
  archived          INTEGER NOT NULL,
  verified          INTEGER NOT NULL,
  last_inspection   TEXT NOT NULL,  -- passed, failed or empty
  revised_at        TEXT NOT NULL,
  pinion_teeth      INTEGER NOT NULL,
  gear_teeth        INTEGER NOT NULL,
  ratio             REAL NOT NULL,
  diameter          REAL NOT NULL,
  pinion_offset     REAL NOT NULL,
  cutter_diameter   REAL NOT NULL,
  hand              TEXT NOT NULL,
  machine_name      TEXT NOT NULL,
  name              TEXT NOT NULL,
  part_number       TEXT NOT NULL,
  customer          TEXT NOT NULL,
  machine_key       TEXT NOT NULL,  -- keys and `words` are without case and accents
  name_key          TEXT NOT NULL,
  part_number_key   TEXT NOT NULL,
  customer_key      TEXT NOT NULL,
  words             TEXT NOT NULL
);

-- Each index ends alike, so that it gives its jobs in the default order without a visit to the table.
CREATE INDEX by_revised_at      ON listings (revised_at, id, archived);
CREATE INDEX by_teeth           ON listings (pinion_teeth, gear_teeth, revised_at, id, archived);
CREATE INDEX by_pinion_teeth    ON listings (pinion_teeth, revised_at, id, archived);
CREATE INDEX by_gear_teeth      ON listings (gear_teeth, revised_at, id, archived);
CREATE INDEX by_ratio           ON listings (ratio, revised_at, id, archived);
CREATE INDEX by_diameter        ON listings (diameter, revised_at, id, archived);
CREATE INDEX by_pinion_offset   ON listings (pinion_offset, revised_at, id, archived);
CREATE INDEX by_cutter_diameter ON listings (cutter_diameter, revised_at, id, archived);
CREATE INDEX by_hand            ON listings (hand, revised_at, id, archived);
CREATE INDEX by_status          ON listings (status, revised_at, id, archived);
CREATE INDEX by_last_inspection ON listings (last_inspection, revised_at, id, archived);
CREATE INDEX by_machine_key     ON listings (machine_key, revised_at, id, archived);
CREATE INDEX by_name_key        ON listings (name_key, revised_at, id, archived);
CREATE INDEX by_part_number_key ON listings (part_number_key, revised_at, id, archived);
CREATE INDEX by_customer_key    ON listings (customer_key, revised_at, id, archived);

CREATE TABLE listed_cutters (
  job            INTEGER NOT NULL REFERENCES jobs,
  cut            TEXT NOT NULL,
  point_diameter REAL NOT NULL,
  blade_angle    REAL NOT NULL,
  PRIMARY KEY (job, cut)
) WITHOUT ROWID;
CREATE INDEX by_point_diameter ON listed_cutters (point_diameter, blade_angle);
CREATE INDEX by_blade_angle    ON listed_cutters (blade_angle);

-- Every run of one to three characters in `words`, so that any part of a word in any script is found.
CREATE VIRTUAL TABLE listed_fragments USING fts5 (fragments, content='', detail=none, columnsize=0, tokenize=ascii);

-- Proven jobs as points in a space where distance is unlikeness of design.
CREATE VIRTUAL TABLE proven_shapes USING rtree (id, a0, a1, b0, b1, c0, c1, d0, d1, e0, e1);

CREATE TABLE machines (
  name_key     TEXT PRIMARY KEY,
  name         TEXT NOT NULL,
  machine_text TEXT NOT NULL,
  changed_at   TEXT NOT NULL,
  author       TEXT NOT NULL
);

CREATE TABLE users (
  name_key      TEXT PRIMARY KEY,
  name          TEXT NOT NULL,
  role          TEXT NOT NULL,
  password_hash TEXT NOT NULL,      -- Argon2id
  created_at    TEXT NOT NULL
);

CREATE TABLE tokens (
  sha256     TEXT PRIMARY KEY,
  user_key   TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
  expires_at TEXT                   -- a browser's session expires; an API token does not
);

-- For people who write their own SQL. These keep their names and columns in later versions.

CREATE VIEW job_list AS
  SELECT id, revision, released_revision, status, name, part_number, customer, pinion_teeth, gear_teeth,
         ratio, diameter AS gear_pitch_diameter, pinion_offset, hand AS pinion_hand, cutter_diameter,
         machine_name AS machine, verified, last_inspection, revised_at
  FROM listings;

CREATE VIEW revision_list AS
  SELECT r.job, r.number AS revision,
         CASE r.number WHEN l.released_revision THEN 'released' WHEN l.revision THEN 'draft'
                       ELSE 'superseded' END AS status,
         r.created_at, r.author, r.reason, r.verified, r.inspection, r.machine_name AS machine,
         r.program_version, r.job_text
  FROM revisions r JOIN listings l ON l.id = r.job;

CREATE VIEW setting_list AS
  SELECT r.job, r.number AS revision, cut.key AS cut, setting.key AS setting, setting.value AS value
  FROM revisions r, json_each(r.summary, '$.cuts') cut, json_each(cut.value) setting;

CREATE VIEW inspection_list AS
  SELECT job, number AS inspection, revision, created_at, author, member, serial, machine_name AS machine,
         scan_name, scan_sha256, passed,
         json_extract(measures, '$.largest_deviation_um') AS largest_deviation_um,
         json_extract(measures, '$.rms_um') AS rms_um,
         json_extract(measures, '$.thickness_error_um') AS thickness_error_um,
         json_extract(measures, '$.runout_um') AS runout_um
  FROM inspections;

CREATE VIEW deviation_list AS
  SELECT i.job, i.number AS inspection, flank.key AS flank,
         json_extract(node.value, '$.column') AS grid_column, json_extract(node.value, '$.row') AS grid_row,
         json_extract(node.value, '$.deviation_um') AS deviation_um
  FROM inspections i, json_each(i.result, '$.flanks') flank, json_each(flank.value, '$.grid') node;
