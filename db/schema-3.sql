-- Version 3: a picture of each scanned part. Sheets may now carry a deviation in two units.

ALTER TABLE inspections ADD picture BLOB NOT NULL DEFAULT x'';  -- JSON for the 3D view, packed with zlib, or empty

CREATE INDEX by_module ON listings (diameter / gear_teeth, revised_at, id, archived);

-- `shop` gains the items units, deviations and address.
